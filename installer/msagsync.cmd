@echo off
"%~dp0runtime\python.exe" -I -m app %*
