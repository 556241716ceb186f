# Publishes a tag such as v1.2.3. The repository needs the variable REGISTRY, a host and a path under
# which the image and the chart go, and the secrets REGISTRY_USER and REGISTRY_PASSWORD.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions:
  contents: write

jobs:
  publish:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    env:
      REGISTRY: ${{ vars.REGISTRY }}
      VERSION: ${{ github.ref_name }}
    steps:
      - name: Check the settings
        run: |
          : "${REGISTRY:?set the repository variable REGISTRY}"
          [[ $VERSION =~ ^v[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.]+)?$ ]]
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
          cache: false
      - name: Build the image, the chart and the archive
        run: make image chart dist IMAGE="$REGISTRY/netplanner:$VERSION" VERSION="$VERSION"
      - name: Publish the image and the chart
        env:
          REGISTRY_USER: ${{ secrets.REGISTRY_USER }}
          REGISTRY_PASSWORD: ${{ secrets.REGISTRY_PASSWORD }}
        run: |
          helm=$HOME/.cache/netplanner/bin/helm
          docker login "${REGISTRY%%/*}" --username "$REGISTRY_USER" --password-stdin <<<"$REGISTRY_PASSWORD"
          "$helm" registry login "${REGISTRY%%/*}" --username "$REGISTRY_USER" --password-stdin <<<"$REGISTRY_PASSWORD"
          docker push "$REGISTRY/netplanner:$VERSION"
          "$helm" push "dist/netplanner-${VERSION#v}.tgz" "oci://$REGISTRY/charts"
      - name: Publish the archive
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$VERSION" dist/* --verify-tag --generate-notes
