@echo off
title Revisar xlsched
set PYTHON=
if not exist "%LOCALAPPDATA%\xlsched" goto missing
pushd "%LOCALAPPDATA%\xlsched"
for /d %%p in (python-*) do set "PYTHON=%LOCALAPPDATA%\xlsched\%%p\python.exe"
popd
if not defined PYTHON goto missing
"%PYTHON%" -m xlsched diagnostico
set RESULT=%ERRORLEVEL%
pause
exit /b %RESULT%

:missing
echo Falta instalar xlsched. Haga doble clic en Instalar.bat.
pause
exit /b 1
