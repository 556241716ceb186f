# Every target installs or builds what it lacks. `make help` lists them.

TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/netplanner/bin
IMAGE ?= netplanner:dev
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
SAMPLE ?= config/samples/national759.yaml
TIME_LIMIT ?= 60s
PACKAGES ?= ./...
RELEASED := 7a671e6
CONTROL_PLANE := etcd kube-apiserver kubectl

export TOOLS TEST_ARGS
export PATH := $(TOOLS):$(PATH)

.DEFAULT_GOAL := build
.PHONY: help build solve demo test e2e e2e-kind bench lint lint-workflows generate check-generated check-api image chart dist clean libraries

help: ## List the targets
	@awk -F':.*## ' '/^[a-z0-9-]+:.*## / {printf "  make %-16s %s\n", $$1, $$2}' $(MAKEFILE_LIST)

build: libraries ## Build bin/netplanner
	@echo "==> Building bin/netplanner" >&2
	@go build -o bin/netplanner ./cmd/netplanner

solve: build ## Plan the 759-location sample with no control plane, and write out/report.html
	@echo "==> Solving $(SAMPLE) for at most $(TIME_LIMIT)"
	@mkdir -p out
	bin/netplanner solve -f $(SAMPLE) --time-limit $(TIME_LIMIT) --report out/report.html
	@echo "==> Open out/report.html to see the design"

demo: build ## Plan and re-plan the sample through the operator, on a local control plane
	@bash hack/tools.sh $(CONTROL_PLANE)
	@go build -o bin/demo ./hack/demo
	@KUBEBUILDER_ASSETS="$(TOOLS)" bin/demo

test: libraries ## Run the unit, property and controller tests (PACKAGES, TEST_ARGS)
	@bash hack/packages.sh archive
	@bash hack/tools.sh $(CONTROL_PLANE) helm
	@KUBEBUILDER_ASSETS="$(TOOLS)" bash hack/test.sh $(PACKAGES)

e2e: build ## Test IMAGE on the throw-away cluster that KUBECONFIG names (E2E_ARGS)
	@bash hack/tools.sh kubectl helm
	NETPLANNER_IMAGE=$(IMAGE) go test -tags e2e -count 1 -parallel 4 -timeout 45m -v ./test/e2e $(E2E_ARGS)

e2e-kind: ## Build the image and test it on a new kind cluster, with Docker (E2E_ARGS)
	@bash hack/tools.sh kind
	bash hack/e2e-kind.sh

bench: build ## Compare the methods on the benchmark plans (BENCH_ARGS)
	go run ./hack/bench $(BENCH_ARGS)

lint: libraries ## Run golangci-lint on all code and tests (PACKAGES)
	@bash hack/tools.sh golangci-lint
	golangci-lint run $(PACKAGES)

lint-workflows: ## Run actionlint on the GitHub workflows
	@bash hack/tools.sh actionlint
	actionlint .github/workflows/*.yaml examples/gitops/pull-request.yaml

generate: libraries ## Regenerate deep-copy code, the CRD, RBAC and their copies
	@bash hack/tools.sh controller-gen
	bash hack/generate.sh

check-generated: ## Fail if `make generate` changes anything
	@state() { git diff HEAD; git status --porcelain; }; before=$$(state) && $(MAKE) -s generate && \
	if [ "$$before" != "$$(state)" ]; then git status --short; echo "Generated files were stale; commit them." >&2; exit 1; fi

check-api: libraries ## Fail if the exported Go API of the last release is broken
	@bash hack/tools.sh apidiff
	bash hack/apidiff.sh

image: ## Build the container image IMAGE with Docker, Podman or Buildah
	@bash hack/image.sh $(IMAGE) $(VERSION)

chart: ## Package the Helm chart for IMAGE into dist/ (VERSION, such as v1.2.3)
	@bash hack/tools.sh helm
	@bash hack/chart.sh $(IMAGE) $(VERSION)

dist: libraries ## Write a release archive for this platform to dist/
	@bash hack/packages.sh archive
	@bash hack/dist.sh $(VERSION)

clean: ## Remove bin/, dist/ and out/
	rm -rf bin dist out

libraries:
	@command -v go >/dev/null || { echo "Please install Go 1.26 or later: https://go.dev/doc/install" >&2; exit 1; }
	@bash hack/packages.sh solver
