# 1. Save this as .github/workflows/pages.yml, and commit surehop-0.1.0.tgz at the top of the repository.
#    Or set the repository variable PACKAGE to that file's address, or to a git address of Surehop.
# 2. Set the variables FEED_URL and TITLE, and choose "GitHub Actions" as the source of Pages.
name: Publish the journey planner

on:
  schedule:
    - cron: "23 2 * * *"
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  actions: write
  contents: read
  id-token: write
  pages: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment: github-pages
    env:
      FEED_URL: ${{ vars.FEED_URL }}
      PACKAGE: ${{ vars.PACKAGE }}
      TITLE: ${{ vars.TITLE }}
    steps:
      - name: Keep the schedule on, which GitHub would end after 60 days without a commit
        run: gh api --method PUT "repos/$GITHUB_REPOSITORY/actions/workflows/pages.yml/enable"
        env:
          GH_TOKEN: ${{ github.token }}
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Fetch the last site, which a worse timetable must not replace
        uses: actions/cache@v5
        with:
          path: site
          key: site-${{ github.run_id }}
          restore-keys: site-
      - run: npm install --prefix . --no-audit --allow-git=root --allow-remote=root "${PACKAGE:-$(ls ./surehop-*.tgz)}"
      - run: npx --no -- surehop-site "$FEED_URL" -o site --title "${TITLE:-Journey planner}"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - uses: actions/deploy-pages@v5
