# colcon stops descending at the root package.xml, so name the nested package too.
build:
  paths: [".", "trust_msgs"]
list:
  paths: [".", "trust_msgs"]
test:
  paths: [".", "trust_msgs"]
