<#
.SYNOPSIS
Builds, tests, lints, demonstrates, measures, packs or installs RadioTools, or lists its public surface.
.PARAMETER Filter
For Test, only the Pester files whose names match. For Bench, only the measurements whose names match.
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Test', 'Lint', 'Demo', 'Bench', 'Surface', 'Package', 'Install')]
    [string] $Task = 'Build',

    [string] $Filter = '*'
)

$ErrorActionPreference = 'Stop'
if ($PSVersionTable.PSVersion -lt [version] '7.4') {
    throw "The build needs PowerShell 7.4 or later. Run 'dotnet tool restore', then: dotnet pwsh ./build.ps1 $Task"
}
. "$PSScriptRoot/src/Build/Common.ps1"

if ($Task -eq 'Surface') { & "$PSScriptRoot/src/Build/Update-PublicApi.ps1" }
if ($Task -ne 'Lint') { & "$PSScriptRoot/src/Build/Build.ps1" }
switch ($Task) {
    'Test' { & "$PSScriptRoot/src/Build/Test.ps1" -Filter $Filter; exit $LASTEXITCODE }
    'Lint' { & "$PSScriptRoot/src/Build/Lint.ps1" }
    'Demo' { Invoke-Pwsh -File "$PSScriptRoot/src/Build/Demo.ps1" }
    'Bench' { Invoke-Pwsh -File "$PSScriptRoot/tests/Benchmarks/Measure-RadioTools.ps1" "-Filter:$Filter" }
    'Surface' { Invoke-Pwsh -File "$PSScriptRoot/tests/Surface/Update-Listings.ps1" }
    'Package' { & "$PSScriptRoot/src/Build/Package.ps1" -Runtime win-x64, linux-x64, linux-arm64, osx-arm64 }
    'Install' { & "$PSScriptRoot/src/Build/Package.ps1" -Install }
}
