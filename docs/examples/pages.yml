# Save as .github/workflows/pages.yml in a repository whose package.json depends on surehop.
# Set the repository variable FEED_URL, and choose "GitHub Actions" as the source of its Pages.
name: Publish the journey planner

on:
  schedule:
    - cron: "23 2 * * *"
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment: github-pages
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      # If the feed is down or broken, the job stops and yesterday's site stays up.
      - run: curl --fail --location --retry 3 --output city.zip "$FEED_URL"
        env:
          FEED_URL: ${{ vars.FEED_URL }}
      - run: npx --no -- surehop-site city.zip -o site --title "My City" --color 0072BC
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site
      - uses: actions/deploy-pages@v4
