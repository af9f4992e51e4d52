# 1. Save this as .github/workflows/pages.yml, and commit surehop-0.1.0.tgz at the top of the repository.
#    Or set the repository variable PACKAGE to that file's address, or to a git address of Surehop.
# 2. Set the variables FEED_URL and TITLE, and choose "GitHub Actions" as the source of Pages.
#    If the feed needs a key, set the secret FEED_HEADER to "NAME: VALUE".
name: Publish the journey planner

on:
  schedule:
    - cron: "23 2 * * *"
  push:
    branches: [main]
  workflow_dispatch:
    inputs:
      retry:
        description: Fail if Pages keeps the old files, instead of trying again
        type: boolean

permissions:
  actions: write
  contents: write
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
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Fetch the last site, whose timetable stays until a good new one begins
        uses: actions/cache@v5
        with:
          path: site
          key: site-${{ github.run_id }}
          restore-keys: site-
      - run: npm install --prefix . --no-audit --allow-git=root --allow-remote=root "${PACKAGE:-$(ls ./surehop-*.tgz)}"
      - run: npx --no -- surehop-site "$FEED_URL" ${FEED_HEADER:+--header "$FEED_HEADER"} -o site --title "${TITLE:-Journey planner}"
        env:
          FEED_HEADER: ${{ secrets.FEED_HEADER }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - uses: actions/deploy-pages@v5
        id: deploy
      - name: Check that the new files are served
        id: check
        run: npx --no -- surehop-site --check "$SITE_URL" -o site
        continue-on-error: ${{ !inputs.retry }}
        env:
          SITE_URL: ${{ steps.deploy.outputs.page_url }}
      # Pages names a deployment after its commit, and may drop a second one of the same name.
      - name: If they are not, publish once more from a new, empty commit
        if: steps.check.outcome == 'failure'
        run: |
          gh auth setup-git
          git -c user.name=Surehop -c user.email=surehop@example.org commit --allow-empty -m "Publish again"
          git push
          gh workflow run pages.yml --ref "$GITHUB_REF_NAME" -f retry=true
        env:
          GH_TOKEN: ${{ github.token }}
