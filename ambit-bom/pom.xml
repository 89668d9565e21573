<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: importing this BOM must not pin the versions that Ambit's own build uses. -->
  <groupId>dev.ambit</groupId>
  <artifactId>ambit-bom</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>
  <name>Ambit BOM</name>
  <description>One version for all of Ambit's libraries.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0.txt</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-proxy</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-inject</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-toolbar</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-agent</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-slf4j</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-log4j2</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-opentelemetry</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-micrometer</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-reactor</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-kotlin</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-baggage</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-grpc</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-junit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.ambit</groupId>
        <artifactId>ambit-servlet</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <!-- Declared so that 'mvn spotless:apply' resolves in every module. -->
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
