@echo off
title Desinstalar xlsched
if not defined LOCALAPPDATA exit /b 1
echo Esto quita xlsched de este usuario. Sus libros no se tocan.
echo Para cancelar, cierre esta ventana.
pause
call :find
if defined PYTHON "%PYTHON%" -B -m xlsched desinstalar
if exist "%LOCALAPPDATA%\xlsched" rd /s /q "%LOCALAPPDATA%\xlsched"
if exist "%LOCALAPPDATA%\xlsched" goto busy
pause
exit /b 0

:busy
echo Quedaron archivos en uso. Cierre Excel y vuelva a intentarlo.
pause
exit /b 1

:find
set PYTHON=
if not exist "%LOCALAPPDATA%\xlsched" exit /b
pushd "%LOCALAPPDATA%\xlsched"
for /d %%p in (python-*) do set "PYTHON=%LOCALAPPDATA%\xlsched\%%p\python.exe"
popd
exit /b
