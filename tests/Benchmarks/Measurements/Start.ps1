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
foreach ($figure in $modules.Keys) {
    $rounds = foreach ($round in 1..31) {
        @{ Bare = Measure-Ms { (Start-Pwsh '$null').WaitForExit() }; Module = Measure-Start $modules[$figure] }
    }
    Write-Figure $figure (Get-Median $rounds.Module) (Get-Median $rounds.Bare) ms
}
