@echo off
rem Starts ssr, or says why this computer cannot.
set "made_for=@SYSTEM@"
if not "%made_for:~0,7%"=="Windows" (
    echo error: this bundle is for @SYSTEM@, and this computer runs Windows: ask for the bundle for your system 1>&2
    exit /b 1
)
if not exist "%~dp0bin\ssr.exe" goto damaged
if not exist "%~dp0bundle.json" goto damaged
"%~dp0bin\ssr.exe" %*
set "status=%errorlevel%"
if "%status%"=="4551" echo error: ssr is blocked by Smart App Control, or your organisation's App Control policy. Use ssr in a browser, on your class's server, Codespaces or Binder. 1>&2
if "%status%"=="1260" echo error: ssr is blocked by a group policy. Ask your administrator for a folder in which programs may run. 1>&2
exit /b %status%
:damaged
echo error: this bundle is damaged. Download it again and unpack all of it. 1>&2
exit /b 1
