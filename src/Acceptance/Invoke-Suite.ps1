# Runs a family's suite for each radio on one port, and gives one object for each. Invoke-RadioAcceptance calls this.
param([string] $Protocol, [hashtable[]] $Radio)

# A check that is skipped from the start has its reason as its tag.
function Get-Reason($Test) {
    if ($Test.Skip) { return "$($Test.Tag)" }
    $first = @($Test.ErrorRecord) + @($Test.Block.ErrorRecord) | Select-Object -First 1
    $message = $first.Exception.Message
    if ($Test.Result -eq 'Skipped') { return $message -replace '^is skipped,? ?(because )?' }
    $message
}

$suite = Join-Path $PSScriptRoot "$Protocol.Tests.ps1"
$configuration = New-PesterConfiguration
$configuration.Run.Container = @(foreach ($one in $Radio) { New-PesterContainer -Path $suite -Data @{ Radio = $one } })
$configuration.Run.PassThru = $true
$configuration.Output.Verbosity = 'None'
$configuration.TestDrive.Enabled = $false
$configuration.TestRegistry.Enabled = $false
$containers = (Invoke-Pester -Configuration $configuration).Containers

foreach ($one in $Radio) {
    $container = $containers.Where({ [object]::ReferenceEquals($_.Data.Radio, $one) }, 'First')[0]
    if (-not $container.Blocks) { throw "The suite for $Protocol did not load: $($container.ErrorRecord)" }
    $checks = foreach ($test in $container.Blocks.Tests) {
        $reason = if ($test.Result -ne 'Passed') { Get-Reason $test }
        $isGap = $test.Result -eq 'Skipped' -and @($one.Gaps).Where({ $_ -and $reason.Contains($_) }).Count -gt 0
        @{ Name = $test.Name; Result = $test.Result; Message = $reason; Duration = $test.Duration; IsGap = $isGap }
    }
    @{
        Identity = $one.Info.Identity
        Firmware = $one.Info.Firmware
        HasRadio = $one.Info.Role -ne 'SensorBoard'
        Gaps = $one.Gaps
        Checks = @($checks)
        Measurements = $one.Measurements
    }
}
