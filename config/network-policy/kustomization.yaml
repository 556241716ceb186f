# Lets the operator reach the API server and be scraped, and nothing else.
# List this folder under `components` in an overlay of config/default.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - operator.yaml
