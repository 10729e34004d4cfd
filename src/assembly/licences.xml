<?xml version="1.0" encoding="UTF-8"?>
<!-- Writes the licence of each BSD library whose jar lacks its text, with the notice that the library itself gives. -->
<project name="licences" default="all">
  <macrodef name="bsd">
    <attribute name="library"/>
    <attribute name="clauses"/>
    <attribute name="notice"/>
    <attribute name="name" default="the copyright holders"/>
    <sequential>
      <copy file="${project.build.directory}/dependency/META-INF/licenses/bsd_@{clauses}/license.txt.ftl"
            tofile="${project.build.directory}/licences/@{library}.txt" overwrite="true" encoding="UTF-8">
        <filterchain>
          <replaceregex pattern="^Copyright .*" replace="@{notice}"/>
          <replaceregex pattern="the ..organizationName." replace="@{name}"/>
        </filterchain>
      </copy>
    </sequential>
  </macrodef>
  <target name="all">
    <bsd library="antlr4-runtime/LICENSE" clauses="3" notice="Copyright (c) 2012-2022 The ANTLR Project. All rights reserved."/>
    <bsd library="asm/LICENSE" clauses="3" notice="Copyright (c) 2000-2011 INRIA, France Telecom. All rights reserved."/>
    <bsd library="jline/LICENSE" clauses="3" name="JLine" notice="Copyright (c) 2002-2024, the original author or authors."/>
    <bsd library="stax2-api/LICENSE" clauses="2" notice="Copyright (c) 2010-, FasterXML.com"/>
    <!-- lz4-java is under the Apache licence, but holds these two as native code. -->
    <bsd library="lz4-java/LZ4-LICENSE" clauses="2" notice="Copyright (c) 2011-2020, Yann Collet"/>
    <bsd library="lz4-java/xxHash-LICENSE" clauses="2" notice="Copyright (c) 2012-2021 Yann Collet"/>
  </target>
</project>
