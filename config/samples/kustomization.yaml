apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - provider.yaml
  - small.yaml
  - measured.yaml
  - brownfield.yaml
  - national759.yaml
