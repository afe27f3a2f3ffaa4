; "MSAG Sync.exe": opens the window without a console, from wherever the program's folder is.
Target ${ARCH}-unicode
OutFile "${OUTPUT}"
Name "MSAG Sync"
Icon "${ICON}"
RequestExecutionLevel user
SilentInstall silent
!include FileFunc.nsh

Section
  ${GetParameters} $0
  Exec '"$EXEDIR\runtime\pythonw.exe" -I -m app $0'
SectionEnd
