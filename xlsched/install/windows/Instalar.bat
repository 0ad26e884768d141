@echo off
rem ASCII only: a console's code page cannot be known. Python prints the rest.
title Instalar xlsched
if not exist "%~dp0python\python.exe" goto zipped
"%~dp0python\python.exe" -B -m xlsched.install.unpack
set RESULT=%ERRORLEVEL%
pause
exit /b %RESULT%

:zipped
echo Primero descomprima el archivo: clic derecho sobre el zip, "Extraer todo".
echo Luego abra la carpeta nueva y haga doble clic en Instalar.bat.
pause
exit /b 1
