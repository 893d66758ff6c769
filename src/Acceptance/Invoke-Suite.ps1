# Runs each radio's suite, and gives one object for each check. Invoke-RadioAcceptance calls this.
param([hashtable[]] $Radio, [string] $OutputPath, [string] $OutputFormat, [string] $Folder)

Set-Location -LiteralPath $Folder
$configuration = New-PesterConfiguration
$configuration.Run.Container = @(foreach ($one in $Radio) { New-PesterContainer -Path (Join-Path $PSScriptRoot "$($one.Protocol).Tests.ps1") -Data @{ Radio = $one } })
$configuration.Run.PassThru = $true
$configuration.Output.Verbosity = 'None'
$configuration.TestDrive.Enabled = $false
$configuration.TestRegistry.Enabled = $false
if ($OutputPath) {
    $configuration.TestResult.Enabled = $true
    $configuration.TestResult.OutputPath = $OutputPath
    $configuration.TestResult.OutputFormat = $OutputFormat
}

foreach ($container in (Invoke-Pester -Configuration $configuration).Containers) {
    $one = $container.Data.Radio
    if (-not $container.Blocks) { throw "The suite for $($one.Name) did not load: $($container.ErrorRecord)" }
    foreach ($test in $container.Blocks.Tests) {
        [pscustomobject]@{
            Name    = $one.Name
            Port    = $one.Endpoint
            Check   = $test.Name
            Result  = if ($test.Result -in 'Passed', 'Skipped') { $test.Result } else { 'Failed' }
            Message = (@($test.ErrorRecord) + @($test.Block.ErrorRecord) | Select-Object -First 1).Exception.Message -replace '^is skipped,? ?(because )?'
        }
    }
}
