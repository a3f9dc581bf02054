<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.pith</groupId>
    <artifactId>pith</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>device-agent</artifactId>
  <description>Reads sensors, spools compressed frames and sends them until they are acknowledged; also the file commands.</description>

  <properties>
    <!-- The last line of Pi4J that runs on Java 17. -->
    <pi4j.version>2.8.0</pi4j.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.pith</groupId>
      <artifactId>shared-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.pi4j</groupId>
      <artifactId>pi4j-core</artifactId>
      <version>${pi4j.version}</version>
    </dependency>
    <dependency>
      <groupId>com.pi4j</groupId>
      <artifactId>pi4j-plugin-linuxfs</artifactId>
      <version>${pi4j.version}</version>
      <exclusions>
        <!-- An SSH client, which Pi4J declares and never uses. -->
        <exclusion>
          <groupId>com.jcraft</groupId>
          <artifactId>jsch</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.15.0</version>
    </dependency>
    <dependency>
      <groupId>com.fazecast</groupId>
      <artifactId>jSerialComm</artifactId>
      <version>2.11.4</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
      <plugin>
        <!-- Java would check the signatures of Paho's jars at each start, and keep what that has loaded. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>unsigned-libraries</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <macrodef name="unsign">
                  <attribute name="jar"/>
                  <sequential>
                    <zip destfile="${project.build.directory}/@{jar}" filesonly="true">
                      <zipfileset src="${project.build.directory}/lib/@{jar}" excludes="META-INF/*.MF META-INF/ECLIPSE_.*"/>
                    </zip>
                    <move file="${project.build.directory}/@{jar}" todir="${project.build.directory}/lib"/>
                  </sequential>
                </macrodef>
                <unsign jar="org.eclipse.paho.mqttv5.client.jar"/>
                <unsign jar="org.eclipse.paho.client.mqttv3.jar"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>dev.pith</groupId>
          <artifactId>shared-io</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.pi4j</groupId>
          <artifactId>pi4j-plugin-mock</artifactId>
          <version>${pi4j.version}</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.ghgande</groupId>
          <artifactId>j2mod</artifactId>
          <version>3.3.0</version>
          <scope>test</scope>
          <exclusions>
            <!-- Pith has its own logger. -->
            <exclusion>
              <groupId>org.slf4j</groupId>
              <artifactId>slf4j-reload4j</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
