name: runner
publish_to: none
environment:
  sdk: ^3.4.0
dependencies:
  http: ^1.5.0
