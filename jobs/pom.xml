<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.skewlab</groupId>
    <artifactId>skewlab-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>skewlab-jobs</artifactId>
  <name>Skewlab jobs</name>
  <description>The command line, sweeps on Spark, the result store and SQL</description>

  <properties>
    <tests.jvm>-Xmx2g @${project.basedir}/src/main/launcher/spark.options</tests.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.skewlab</groupId>
      <artifactId>skewlab-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
      <version>3.2</version>
    </dependency>
    <dependency>
      <groupId>com.github.ben-manes.caffeine</groupId>
      <artifactId>caffeine</artifactId>
      <version>3.2.3</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.parquet</groupId>
      <artifactId>parquet-avro</artifactId>
      <version>${parquet.version}</version>
    </dependency>
  </dependencies>
</project>
