param(
    [Parameter(Mandatory)] [string] $Filter,
    [Parameter(Mandatory)] [string] $ResultPath
)

. "$PSScriptRoot/Common.ps1"
Import-Module "$(Get-PesterPath 5.9.1)/Pester.psd1"
$result = Invoke-Pester -Path (Get-Item "$Repository/tests/Pester/$Filter.Tests.ps1").FullName -PassThru
@{
    Passed  = $result.PassedCount
    Failed  = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
    Skipped = $result.SkippedCount
} | ConvertTo-Json | Set-Content $ResultPath
exit 0
