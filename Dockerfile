FROM docker.io/library/golang:1.26-bookworm AS build
RUN apt-get update -qq \
 && apt-get install -qq -y --no-install-recommends coinor-libcbc-dev zlib1g-dev >/dev/null
WORKDIR /src
# Go keys its build cache by source path, so hack/image.sh mounts the host's modules at the host's path.
ARG GOMODCACHE=/go/pkg/mod
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=dev
RUN go build -o /netplanner \
    -ldflags "-s -w -X github.com/netplanner/netplanner/internal/cli.version=$VERSION" ./cmd/netplanner

FROM docker.io/library/debian:bookworm-slim
# curl is for the sample that collects traffic from Prometheus.
RUN apt-get update -qq \
 && apt-get install -qq -y --no-install-recommends coinor-libcbc3 ca-certificates curl >/dev/null \
 && rm -rf /var/lib/apt/lists/* /var/cache/apt
COPY --from=build /netplanner /usr/local/bin/netplanner
COPY --from=build /src/internal/report/atlas/NOTICE /usr/share/doc/netplanner/world-atlas
# The number lets the kubelet see that this is not root. Any other UID works too.
USER 65532:65532
ENTRYPOINT ["netplanner"]
