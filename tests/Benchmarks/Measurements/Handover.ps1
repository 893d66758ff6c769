. "$PSScriptRoot/../../Pester/Handover.ps1"
$steps = Measure-Handover -Nodes 239 -Folder $scratch
foreach ($step in $steps) {
    'Hand-over of 239 nodes, {0} | {1:N0} s of air time | {2:N1} s of real time |' -f $step.Step, $step.AirSeconds, $step.Seconds
}
Write-Figure 'Hand-over of 239 nodes, against its target' ($steps | Measure-Object AirSeconds -Sum).Sum 9200 s
