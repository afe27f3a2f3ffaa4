; The per-user installer. It needs no administrator, and writes only to the user's own folders and registry.
Target ${ARCH}-unicode
OutFile "${OUTPUT}"
Name "MSAG Sync"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
InstallDir "$LOCALAPPDATA\Programs\MSAG Sync"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "MSAG Sync"
VIAddVersionKey FileDescription "MSAG Sync setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\MSAGSync"
!define CLASSES "Software\Classes"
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

; Only what setup itself put there is ever removed, so a project saved in this folder survives.
!macro RemoveProgram
  ${If} ${FileExists} "$INSTDIR\MSAG Sync.exe"
    ClearErrors
    Delete "$INSTDIR\runtime\pythonw.exe"
    Delete "$INSTDIR\runtime\python.exe"
    ${If} ${Errors}
      MessageBox MB_ICONSTOP "Close MSAG Sync, and try again." /SD IDOK
      Abort
    ${EndIf}
    RMDir /r "$INSTDIR\runtime"
    RMDir /r "$INSTDIR\licenses"
  ${EndIf}
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${PROGRAM}\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"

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
  !insertmacro RemoveProgram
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
