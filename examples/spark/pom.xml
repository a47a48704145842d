<?xml version="1.0" encoding="UTF-8"?>
<!-- `mvn package` makes target/convert.jar, for Spark 3.5 on Java 17. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dfdlc</groupId>
  <artifactId>convert</artifactId>
  <version>1</version>
  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.12</artifactId>
      <version>3.5.10</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
  <build>
    <finalName>convert</finalName>
    <sourceDirectory>.</sourceDirectory>
  </build>
</project>
