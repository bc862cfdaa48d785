<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tendril</groupId>
    <artifactId>tendril-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>integration-tests</artifactId>
  <description>Tests against the packaged server in its own process.</description>

  <properties>
    <skipTests>false</skipTests>
    <tendril.kills>10</tendril.kills>
    <test.timeout>3m</test.timeout>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.tendril</groupId>
      <artifactId>client</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.cinchapi</groupId>
      <artifactId>concourse-driver-java</artifactId>
      <version>0.12.0</version>
      <scope>test</scope>
      <exclusions>
        <!-- Not on Maven Central. The test sources hold stand-ins for what the driver needs. -->
        <exclusion>
          <groupId>com.cinchapi</groupId>
          <artifactId>lib-config</artifactId>
        </exclusion>
        <exclusion>
          <groupId>com.cinchapi</groupId>
          <artifactId>lib-cli</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.mockito</groupId>
          <artifactId>mockito-all</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- The driver only connects with SLF4J 1.7 bound to its own Logback. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>1.7.36</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers</artifactId>
      <version>2.0.5</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
    <!-- Orders the build only: the tests see the server as a process, never as classes. -->
    <dependency>
      <groupId>dev.tendril</groupId>
      <artifactId>server</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <configuration>
          <skip>true</skip>
        </configuration>
      </plugin>
      <!-- The tests start the jar hundreds of times, so its classes are parsed once beforehand. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <skip>${skipTests}</skip>
              <target>
                <java jar="../server/target/tendril.jar" fork="true" outputproperty="tour">
                  <jvmarg line="-XX:+UseSerialGC -XX:ArchiveClassesAtExit=target/classes.jsa"/>
                  <arg value="demo"/>
                </java>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
          <argLine>${test.java}</argLine>
          <classesDirectory>${project.build.testOutputDirectory}</classesDirectory>
          <systemPropertyVariables>
            <tendril.kills>${tendril.kills}</tendril.kills>
            <tendril.version>${project.version}</tendril.version>
            <tendril.root>${maven.multiModuleProjectDirectory}</tendril.root>
            <junit.jupiter.execution.timeout.default>${test.timeout}</junit.jupiter.execution.timeout.default>
            <!-- An interrupt alone would not end a test that is reading a socket. -->
            <junit.jupiter.execution.timeout.thread.mode.default>SEPARATE_THREAD</junit.jupiter.execution.timeout.thread.mode.default>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>soak</id>
      <properties>
        <tendril.kills>200</tendril.kills>
        <test.timeout>30m</test.timeout>
      </properties>
    </profile>
  </profiles>
</project>
