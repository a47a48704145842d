<?xml version="1.0" encoding="UTF-8"?>
<!-- Maven only fetches the newest Daffodil. install.js compiles the harness. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dfdlc</groupId>
  <artifactId>daffodil-harness</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.daffodil</groupId>
      <artifactId>daffodil-core_3</artifactId>
      <version>[4.2.0,)</version>
    </dependency>
  </dependencies>
</project>
