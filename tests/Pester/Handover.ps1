# The site guide's hand-over of a sound network, as a user runs it. The test and the benchmark share it.
function Measure-Handover([int] $Nodes, [string] $Folder) {
    $port = Open-RadioPort "sim://dpa?nodes=$Nodes&unbonded=0"
    function Measure-Step([string] $Step, [scriptblock] $Work) {
        $airBefore = Get-SimulatedState AirTimeMs
        $watch = [Diagnostics.Stopwatch]::StartNew()
        $results = & $Work
        $air = ((Get-SimulatedState AirTimeMs) - $airBefore) / 1000
        [pscustomobject] @{ Step = $Step; AirSeconds = $air; Seconds = $watch.Elapsed.TotalSeconds; Results = $results }
    }

    Measure-Step Export { $port | Export-RadioManifest "$Folder/as-built.csv" }
    $rows = Import-RadioManifest "$Folder/as-built.csv"
    Measure-Step Health { $rows | Test-RadioHealth }
    Measure-Step Acceptance { $rows | Invoke-RadioAcceptance -Count 5 -Method Frc }
    Measure-Step Sensors { $rows | Where-Object Node | Get-DpaSensor }
    Reset-Radio
}
