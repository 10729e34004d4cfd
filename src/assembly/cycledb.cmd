@echo off
rem Runs cycledb from an unpacked archive. Options for Java go in CYCLEDB_JAVA_OPTS.
setlocal
set "CYCLEDB_JAVA=java"
if defined JAVA_HOME set "CYCLEDB_JAVA=%JAVA_HOME%\bin\java"
"%CYCLEDB_JAVA%" -XX:+UseSerialGC -XX:+DisplayVMOutputToStderr -Dsun.misc.unsafe.memory.access=allow %JAVA_OPTS% %CYCLEDB_JAVA_OPTS% -jar "%~dp0..\lib\cycledb.jar" %*
exit /b %ERRORLEVEL%
