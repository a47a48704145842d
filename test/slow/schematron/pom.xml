<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dfdlc</groupId>
  <artifactId>schematron-peer</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.daffodil</groupId>
      <artifactId>daffodil-schematron_2.12</artifactId>
      <version>3.10.0</version>
    </dependency>
  </dependencies>
</project>
