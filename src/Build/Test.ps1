# Runs xUnit, then Pester against the built module, and ends with one line of totals.
param([string] $Filter = '*')

. "$PSScriptRoot/Common.ps1"
$results = "$Repository/artifacts/results"
Remove-Item $results -Recurse -ErrorAction Ignore
$null = New-Item $results -ItemType Directory
$passed = $failed = $skipped = 0

if (-not $IsQuick) { Invoke-Dotnet build "$Repository/RadioTools.slnx" --configuration Release --verbosity quiet }
foreach ($project in $Filter -eq '*' ? 'Codecs', 'Drivers', 'Captures', 'Sites' : @()) {
    $options = '--configuration', 'Release', '--logger', "trx;LogFileName=$project.trx", '--results-directory', $results
    & dotnet test "$Repository/tests/RadioTools.$project.Tests" @options ($IsQuick ? $null : '--no-build')
    $hasFailed = $LASTEXITCODE -ne 0
    $counts = ([xml](Get-Content "$results/$project.trx" -Raw)).TestRun.ResultSummary.Counters
    $passed += [int] $counts.passed
    $failed += [Math]::Max([int] $counts.failed, [int] $hasFailed)
    $skipped += $counts.total - $counts.passed - $counts.failed
}

foreach ($file in & "$PSScriptRoot/Start-PesterQueue.ps1" -Filter $Filter -Results $results) {
    $passed += $file.Passed
    $failed += $file.Failed
    $skipped += $file.Skipped
}

if ($skipped) { Write-Host "$skipped skipped" }
Write-Host "$passed passed, $failed failed"
exit [int]($failed -gt 0 -or $passed -eq 0)
