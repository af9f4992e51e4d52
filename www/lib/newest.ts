/**
 * Never runs `task` twice at once. Calls that come while it runs make one more run between them,
 * so a dragged slider builds no queue, and the last run sees the newest state.
 */
export function newestOnly(task: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let isWanted = false;
  const run = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await task();
      }
    } finally {
      running = undefined;
    }
  };
  return () => {
    isWanted = true;
    running ??= run();
    return running;
  };
}
