<#
.SYNOPSIS
Records, with a built release, each of that release's traces that tests/Samples lacks. It never replaces one.
.EXAMPLE
dotnet pwsh tests/Pester/Save-Recording.ps1 ../release/RadioTools.psd1
#>
param([Parameter(Mandatory)] [string] $Manifest)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/RecordedCalls.ps1"
$version = "$((Import-Module $Manifest -PassThru | Where-Object Name -EQ RadioTools).Version)"

foreach ($recording in Get-Recording | Where-Object { $_.Release -eq $version -and -not (Test-Path $_.Output) }) {
    $scratch = Join-Path ([IO.Path]::GetTempPath()) (New-Guid)
    $null = New-Item (Split-Path $recording.Trace) -ItemType Directory -Force
    try {
        $opening = $recording.Open ? (& $recording.Open $recording.Radio) : @{ Name = "sim://$($recording.Radio)" }
        $port = Open-RadioPort @opening -TracePath $recording.Trace
        $lines = Invoke-RecordedCalls $recording.Calls $port $scratch -IsRecording
        if (-not $lines) { throw 'The calls show nothing.' }
        Set-Content $recording.Output $lines
    }
    catch {
        Write-Warning "$($recording.Name): $_"
    }
    finally {
        Get-RadioPort | Close-RadioPort
        Get-RadioSimulator | Stop-RadioSimulator
        Remove-Item $scratch -Recurse -ErrorAction Ignore
        if (-not (Test-Path $recording.Output)) { Remove-Item $recording.Trace -ErrorAction Ignore }
    }
}
