function Measure-Start([string] $Module) {
    $command = "Import-Module '$Module'; `$null = Open-RadioPort sim://dpa | Send-DpaRequest 0 OS Read"
    Measure-Ms { (Start-Pwsh $command).WaitForExit() }
}
& "$Repository/src/Build/Package.ps1" 6>$null
$modules = [ordered] @{
    'Import and first request'  = $Manifest
    'The same from the package' = "$Repository/artifacts/package/RadioTools/RadioTools.psd1"
}

# PowerShell compiles ahead what its last run needed, so no start may follow another that loaded the module.
# A machine's speed drifts by more than the module costs, so each start is compared with the bare one before it.
foreach ($figure in $modules.Keys) {
    $pairs = foreach ($round in 1..51) {
        @{ Bare = Measure-Ms { (Start-Pwsh '$null').WaitForExit() }; Module = Measure-Start $modules[$figure] }
    }
    $middle = ($pairs | Sort-Object { $_.Module / $_.Bare })[[int][Math]::Floor($pairs.Count / 2)]
    Write-Figure $figure $middle.Module $middle.Bare ms
}
