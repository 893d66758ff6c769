. "$PSScriptRoot/../../Pester/Handover.ps1"
$steps = Measure-Handover -Nodes 239 -Folder $scratch
foreach ($step in $steps) {
    'Hand-over of 239 nodes, {0} | {1:N0} s of air time | {2:N1} s of real time |' -f $step.Step, $step.AirSeconds, $step.Seconds
}
Write-Figure 'Hand-over of 239 nodes, against its target' ($steps | Measure-Object AirSeconds -Sum).Sum 9200 s

# A sheet with the exported identities and products, and a new channel. The port is new, so it knows no node yet.
$null = Open-RadioPort 'sim://dpa?nodes=239&unbonded=0'
Import-Csv "$scratch/as-built.csv" |
    Select-Object Name, Port, Protocol, Node, Identity, Hwpid, @{ Name = 'ChannelA'; Expression = { 9 } } |
    Export-Csv "$scratch/move.csv"
$changes = Invoke-RadioProvisioning "$scratch/move.csv" -JournalPath "$scratch/move.jsonl"
if (@($changes | Where-Object Status -EQ Changed).Count -ne 240) { throw 'Not every device has moved.' }
Write-Figure 'Journalled move of 239 nodes from rows, against its target' ((Get-SimulatedState AirTimeMs) / 1000) 2300 s
Reset-Radio
