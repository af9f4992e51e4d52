// Runs before the page's script, in browsers too old to read that. It keeps to the syntax of 2015.

const css = window.CSS as typeof CSS | undefined;
const supports = (condition: string): boolean => css?.supports(condition) === true;

if (
  !(
    "WebAssembly" in window &&
    "HTMLDialogElement" in window &&
    "ariaLabel" in Element.prototype &&
    supports("selector(:has(a))")
  )
) {
  document.body.className = "too-old";
  document.body.textContent =
    "This browser is too old for the journey planner. It needs Safari 15.4, Chrome 105 or Firefox 121, or later.";
} else if (supports("(container-type: size)")) {
  // Only Safari 15 needs 'unsafe-eval' for WebAssembly, and only it lacks container queries.
  const policy = document.createElement("meta");
  policy.httpEquiv = "Content-Security-Policy";
  policy.content = "script-src 'self' 'wasm-unsafe-eval'";
  document.head.appendChild(policy);
}
