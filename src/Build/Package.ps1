# Lays the built module out as it is installed. Then packs it, or installs it for the current user.
param(
    [switch] $Install,

    # The runtimes, besides this machine's, that the package gets compiled code for.
    [string[]] $Runtime = @()
)

. "$PSScriptRoot/Common.ps1"
$version = (Import-PowerShellDataFile "$Repository/RadioTools.psd1").ModuleVersion

# A clone's root module must cope with a missing build. Here the manifest loads the loader, which starts sooner.
function Write-Entry([string] $Folder) {
    $nested = "    NestedModules        = 'RadioTools.Loader.dll'"
    $manifest = (Get-Content "$Repository/RadioTools.psd1") -replace 'src/Module/'
    $manifest -replace '^ +RootModule .*', "`$0`n$nested" | Set-Content "$Folder/RadioTools.psd1"
    Set-Content "$Folder/RadioTools.psm1" 'Import-Module (Find-RadioBuild)'
}

function Copy-Module([string] $Folder) {
    Copy-Item "$Repository/out/*", "$Repository/src/Module/*.ps1xml", "$Repository/LICENSE" $Folder -Recurse
    Write-Entry $Folder
    foreach ($other in $Runtime) { Add-CompiledBuild $Folder $other }

    # Get-Help searches every folder of an installed module for topics, so it gets one copy of them.
    Copy-Item "$Folder/net8.0/en-US/about_*" (New-Item "$Folder/en-US" -ItemType Directory)
    Remove-Item "$Folder/*/en-US/about_RadioTools*"
}

# Windows has one folder for PowerShell 7, and one for Windows PowerShell 5.1.
function Get-UserModuleFolder {
    if ($IsWindows) {
        $documents = [Environment]::GetFolderPath('MyDocuments', 'Create')
        return "$documents\PowerShell\Modules", "$documents\WindowsPowerShell\Modules"
    }
    $userData = $env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share"
    "$userData/powershell/Modules"
}

if ($Install) {
    $folders = Get-UserModuleFolder | ForEach-Object { Join-Path $_ RadioTools $version }
    $folders | ForEach-Object { Assert-Replaceable $_ }
    foreach ($folder in $folders) {
        Set-Folder $folder ${function:Copy-Module}
        Write-Host "Installed in $folder"
    }
    Write-Host 'Load it with: Import-Module RadioTools'
    return
}

$layout = "$Repository/artifacts/package/RadioTools"
Set-Folder $layout ${function:Copy-Module}
$feed = New-Item "$Repository/artifacts/feed" -ItemType Directory -Force
Remove-Item "$feed/RadioTools.*.nupkg"
Compress-PSResource -Path $layout -DestinationPath $feed
Write-Host "Packed $(Get-Item "$feed/RadioTools.*.nupkg")"
