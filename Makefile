.DEFAULT_GOAL := help
.NOTPARALLEL:
.PHONY: help demo test endurance build lint crds images dist dist-check conformance bench bench-transfers cluster-up cluster-deploy cluster-tools cluster-env cluster-down clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-16s%s\n", $$1, $$2 }' Makefile

demo: ## Run an example pipeline on a throwaway cluster, or locally where none can start
	@scripts/demo

test: ## Run every test, the cluster ones included
	@scripts/test

endurance: ## Run the recovery tests at full size, with 100 tasks, 20 kills and long outages
	@scripts/endurance

build: ## Publish the command line as artifacts/bin/sluice
	@scripts/build

lint: ## Run dotnet format, shellcheck and helm lint, and check the generated manifests
	@scripts/lint

crds: ## Generate crds/, the chart's copy of it and the kustomize base
	@scripts/manifests write

images: ## Build the operator and stager images into artifacts/images, without Docker
	@scripts/images

dist: ## Build the archive, the .NET tool, the chart, the images and install.yaml into artifacts/dist
	@scripts/dist

dist-check: ## Build them from a fresh clone, install each and run an example with it
	@tests/packages/check all

conformance: ## Score the build against Nextflow's recorded results: make conformance CORPUS=DIR
	@tests/conformance/run "$$CORPUS"

bench: ## Measure every figure of docs/performance.md, or some: make bench ONLY="start-up pods"
	@tests/bench/run $(ONLY)

bench-transfers: ## Time the stager against the AWS CLI in the running lab
	@tests/bench/transfers

cluster-up: ## Start the lab: cluster, stores, images and the Helm release
	@tests/lab/cluster up

cluster-deploy: ## Rebuild the images and restart the operator in the running lab
	@tests/lab/cluster deploy

cluster-tools: ## Build lab.invalid/biotools:1 and load it into the running lab
	@tests/lab/cluster tools

cluster-env: ## Print the exports for kubectl, helm and S3: eval "$(make -s cluster-env)"
	@tests/lab/cluster env

cluster-down: ## Stop the lab and delete its state
	@tests/lab/cluster down

clean: ## Delete artifacts/
	rm -rf artifacts
