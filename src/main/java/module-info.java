/** Harvests the prime cycles of a chaotic system, and rebuilds cycle expansions from them. */
module org.cycledb {
  requires transitive org.jspecify;
  requires com.h2database;
  requires ejml.core;
  requires ejml.ddense;
  requires flyway.core;
  requires hipparchus.core;
  requires hipparchus.ode;
  requires info.picocli;
  requires io.jhdf;
  requires java.desktop;
  requires java.sql;
  requires org.apache.commons.compress;
  requires org.apache.commons.csv;
  requires org.apache.commons.io;
  requires org.apache.xmlgraphics.batik.svggen;
  requires org.dhatim.fastexcel.reader;
  requires org.jdbi.v3.core;
  requires org.jfree.jfreechart;
  requires org.objectweb.asm;
  requires org.tomlj;
  requires tools.jackson.core;
  requires us.hebi.matlab.mat.mfl.core;
  requires static org.jline.reader;
  requires static org.jline.terminal;

  // Flyway, Jdbi, H2 and jHDF need these, and cannot say so themselves.
  requires com.ning.compress.lzf;
  requires io.leangen.geantyref;
  requires java.management;
  requires java.naming;
  requires jdk.unsupported;
  requires org.apache.commons.lang3;
  requires org.lz4.java;
  requires org.slf4j;
  requires tools.jackson.databind;

  exports org.cycledb;
  exports org.cycledb.audit;
  exports org.cycledb.cycle;
  exports org.cycledb.estimation;
  exports org.cycledb.expansion;
  exports org.cycledb.fit;
  exports org.cycledb.harvest;
  exports org.cycledb.orbit;
  exports org.cycledb.output;
  exports org.cycledb.resonance;
  exports org.cycledb.simulation;
  exports org.cycledb.store;
  exports org.cycledb.system;
  exports org.cycledb.table;
  exports org.cycledb.thermodynamics;

  opens org.cycledb.cli to
      info.picocli;

  // Flyway reads the migrations through the class loader.
  opens org.cycledb.migrations;

  uses org.cycledb.system.Kind;

  provides org.cycledb.system.Kind with
      org.cycledb.system.intermittent.IntermittentKind,
      org.cycledb.system.billiard.ThreeDiskKind,
      org.cycledb.system.lorentz.LorentzKind.Elementary,
      org.cycledb.system.lorentz.LorentzKind.Reduced,
      org.cycledb.system.lorentz.LorentzKind.Driven,
      org.cycledb.system.billiard.BilliardKind,
      org.cycledb.system.flow.hamiltonian.HamiltonianKind,
      org.cycledb.system.flow.FlowKind,
      org.cycledb.system.recurrence.SmoothMapKind,
      org.cycledb.system.interval.IntervalMapKind;
}
