; "MSAG Sync.exe": opens the window without a console, from wherever the program's folder is.
; It waits for Python, to report what Python cannot: that it never started, or that it was stopped.
Target ${ARCH}-unicode
OutFile "${OUTPUT}"
Name "MSAG Sync"
Caption "MSAG Sync"
Icon "${ICON}"
RequestExecutionLevel user
ManifestDPIAware true
SilentInstall silent
!include FileFunc.nsh
!include LogicLib.nsh

; The status with which app/startup.py ends, once it has told the user itself.
!define SHOWN_IN_A_BOX 70

Var Problem
Var Folder

Section
  ${GetParameters} $0
  ClearErrors
  ExecWait '"$EXEDIR\runtime\pythonw.exe" -I -m app $0' $1
  ${If} ${Errors}
    StrCpy $Problem "could not start: runtime\pythonw.exe is missing or blocked"
    Call Report
    StrCpy $1 1
  ${ElseIf} $1 <> 0
  ${AndIf} $1 <> ${SHOWN_IN_A_BOX}
    IntFmt $2 "0x%08X" $1
    StrCpy $Problem "stopped unexpectedly, with status $2"
    Call Report
  ${EndIf}
  SetErrorLevel $1
SectionEnd

Function Report
  ReadEnvStr $Folder MSAGSYNC_HOME
  ${If} $Folder == ""
    StrCpy $Folder "$LOCALAPPDATA\MSAG Sync"
  ${EndIf}
  CreateDirectory $Folder
  ${GetTime} "" "L" $R0 $R1 $R2 $R3 $R4 $R5 $R6
  FileOpen $R7 "$Folder\errors.log" a
  FileSeek $R7 0 END
  FileWrite $R7 "$R2-$R1-$R0 $R4:$R5:$R6 version ${VERSION} $Problem$\r$\n"
  FileClose $R7
  MessageBox MB_ICONSTOP|MB_SETFOREGROUND "MSAG Sync $Problem.$\n$\nIf it happens again, install the program again, \
    or ask your IT staff whether security software has blocked it. \
    When you report it, send $Folder\errors.log, which holds none of your data."
FunctionEnd
