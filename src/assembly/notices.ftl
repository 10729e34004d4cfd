Third-party notices

cycledb's runnable jar and its archive bundle the libraries below, unchanged. Each stays under its own
licence. The source of each is on its page, and on Maven Central under the coordinates given. To use
another version of one, such as JFreeChart, put its jar before cycledb's on the class path.

The folder `licences` beside this file, or in the Python package the files beside it, are the licence
and notice files that each library ships, and the standard texts for those that ship none. H2 is used under the EPL 1.0.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.name!library.artifactId} (${library.groupId}:${library.artifactId}:${library.version})
<#if library.url??>
  ${library.url}
</#if>
<#list library.licenses as licence>
  Licence: ${licence.name}<#if licence.url??>, ${licence.url}</#if>
</#list>
</#list>
