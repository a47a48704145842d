<?xml version="1.0" encoding="UTF-8"?>
<!-- Maven only fetches EXIficient. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dfdlc</groupId>
  <artifactId>exi-peer</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>com.siemens.ct.exi</groupId>
      <artifactId>exificient</artifactId>
      <version>1.0.7</version>
    </dependency>
  </dependencies>
</project>
