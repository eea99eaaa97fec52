appId: org.headrace.app
productName: Headrace
artifactName: Headrace-${version}-${os}-${arch}.${ext}
directories:
  buildResources: resources
icon: resources/icon.png
files:
  - out
  - resources
  - '!node_modules/better-sqlite3/{deps,src}{,/**}'
# Threads cannot start from inside the archive, nor find their imports there. Nor can a text editor read there.
asarUnpack:
  - out/main/**
  - out/LICENSES.libraries.txt
  - resources/examples/**
  - node_modules/**
  - package.json
# better-sqlite3 ships one binary for Node and Electron alike.
npmRebuild: false
publish: null
electronFuses:
  runAsNode: false
  enableCookieEncryption: false # There are no cookies, and it would ask for the keychain.
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: headrace
    name: Headrace project
    description: Headrace project
    mimeType: application/x-headrace
    role: Editor
win:
  target: nsis
nsis:
  oneClick: false
  # The file association needs it.
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.productivity
linux:
  target: [AppImage, tar.gz]
  executableName: headrace
  syncDesktopName: true
  category: Science
appImage:
  # The default is --no-sandbox. The AppImage's own launcher adds that only where the system allows no sandbox.
  executableArgs: []
