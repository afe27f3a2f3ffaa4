; The per-user installer. It needs no administrator, and writes only to the user's own folders and registry.
Target ${ARCH}-unicode
OutFile "${OUTPUT}"
Name "MSAG Sync"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
AllowSkipFiles off
InstallDir "$LOCALAPPDATA\Programs\MSAG Sync"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "MSAG Sync"
VIAddVersionKey FileDescription "MSAG Sync setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT license"

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\MSAGSync"
!define CLASSES "Software\Classes"
!define ASIDE "$INSTDIR\runtime.old"
!define IN_USE "MSAG Sync is running. Close its window and any command that it is running, then choose Retry. Nothing has been changed."
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\MSAG Sync.exe"
!include MUI2.nsh
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

Var IsRunning

; Windows will not open a running program for writing. Opening it changes nothing.
!macro NoteIfRunning FILE
  ${If} ${FileExists} "$INSTDIR\${FILE}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${FILE}" a
    ${If} ${Errors}
      StrCpy $IsRunning yes
    ${Else}
      FileClose $0
    ${EndIf}
  ${EndIf}
!macroend

; The old runtime leaves by one rename, so it is either whole or gone. Nothing is deleted before that.
!macro SetRuntimeAside
  ${Do}
    StrCpy $IsRunning no
    !insertmacro NoteIfRunning "runtime\pythonw.exe"
    !insertmacro NoteIfRunning "runtime\python.exe"
    !insertmacro NoteIfRunning "MSAG Sync.exe"
    ${If} $IsRunning == no
      ${IfNot} ${FileExists} "$INSTDIR\runtime\*.*"
        ${Break}
      ${EndIf}
      RMDir /r "${ASIDE}"
      CreateDirectory "${ASIDE}"
      ClearErrors
      Rename "$INSTDIR\runtime" "${ASIDE}\runtime"
      ${IfNot} ${Errors}
        Rename "$INSTDIR\licenses" "${ASIDE}\licenses"
        ${Break}
      ${EndIf}
      RMDir "${ASIDE}"
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_ICONEXCLAMATION|MB_RETRYCANCEL "${IN_USE}" /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

; A full disk, for one, stops the copying part of the way through.
Function .onInstFailed
  ${If} ${FileExists} "${ASIDE}\runtime\*.*"
    SetOutPath "$INSTDIR"
    RMDir /r "$INSTDIR\runtime"
    RMDir /r "$INSTDIR\licenses"
    Rename "${ASIDE}\runtime" "$INSTDIR\runtime"
    Rename "${ASIDE}\licenses" "$INSTDIR\licenses"
    RMDir "${ASIDE}"
  ${EndIf}
FunctionEnd

; Only what setup itself put there is ever removed, so a project saved in this folder survives.
Section
  ${If} ${FileExists} "$INSTDIR\MSAG Sync.exe"
  ${OrIf} ${FileExists} "$INSTDIR\msagsync.cmd"
    !insertmacro SetRuntimeAside
  ${EndIf}
  SetOutPath "$INSTDIR\runtime"
  File /r "${PROGRAM}\runtime\*"
  SetOutPath "$INSTDIR\licenses"
  File /r "${PROGRAM}\licenses\*"
  SetOutPath "$INSTDIR"
  File "${PROGRAM}\LICENSE.txt" "${PROGRAM}\msagsync.cmd" "${PROGRAM}\MSAG Sync.exe"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  RMDir /r "${ASIDE}"

  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\MSAG Sync.lnk" "$INSTDIR\MSAG Sync.exe"
  CreateShortcut "$SMPROGRAMS\MSAG Sync command line.lnk" "$SYSDIR\cmd.exe" '/k set "PATH=$INSTDIR;%PATH%" && msagsync --help' "$INSTDIR\runtime\icon.ico"

  WriteRegStr HKCU "${CLASSES}\.msagsync" "" "MSAGSync.Project"
  WriteRegStr HKCU "${CLASSES}\MSAGSync.Project" "" "MSAG Sync project"
  WriteRegStr HKCU "${CLASSES}\MSAGSync.Project\DefaultIcon" "" "$INSTDIR\runtime\icon.ico"
  WriteRegStr HKCU "${CLASSES}\MSAGSync.Project\shell\open\command" "" '"$INSTDIR\MSAG Sync.exe" "%1"'
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"

  WriteRegStr HKCU "${UNINSTALL}" DisplayName "MSAG Sync"
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "$INSTDIR\runtime\icon.ico"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro SetRuntimeAside
  RMDir /r "${ASIDE}"
  RMDir /r "$INSTDIR\licenses"
  Delete "$INSTDIR\MSAG Sync.exe"
  Delete "$INSTDIR\msagsync.cmd"
  Delete "$INSTDIR\LICENSE.txt"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\MSAG Sync.lnk"
  Delete "$SMPROGRAMS\MSAG Sync command line.lnk"
  DeleteRegKey HKCU "${CLASSES}\.msagsync"
  DeleteRegKey HKCU "${CLASSES}\MSAGSync.Project"
  DeleteRegKey HKCU "${UNINSTALL}"
SectionEnd
