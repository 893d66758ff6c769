# The calls behind each recorded trace, and how to run them. OldTraces.Tests.ps1 replays them, and Save-Recording.ps1
# records them. Recordings/<release> holds the calls that this release was the first to record; every later one records
# them too. Beside each trace, a .txt file has what the calls gave then. Neither the calls nor the files ever change.
$RecordingFolders = [ordered] @{
    '0.1.0' = "$PSScriptRoot/../Samples/v1/calls"
    '0.2.0' = "$PSScriptRoot/../Samples/0.2.0/calls"
}

# Radio names the simulator. Open gives the parameters of Open-RadioPort, where sim://<Radio> is not enough.
function New-Recording([string] $Name, [string] $Radio, [scriptblock] $Calls, [scriptblock] $Open) {
    @{ Name = $Name; Radio = $Radio; Calls = $Calls; Open = $Open }
}

function Get-Recording {
    $scripts = @()
    foreach ($release in $RecordingFolders.Keys) {
        $scripts += Get-ChildItem "$PSScriptRoot/Recordings/$release" -Filter *.ps1
        foreach ($recording in $scripts | ForEach-Object { & $_.FullName }) {
            $stem = [IO.Path]::GetFullPath("$($RecordingFolders[$release])/$($recording.Name)")
            $recording + @{ Release = $release; Trace = "$stem.pcapng"; Output = "$stem.txt" }
        }
    }
}

# The calls run in an empty folder, and may use $Port, $Scratch and $IsRecording.
function Invoke-RecordedCalls([scriptblock] $Calls, $Port, [string] $Scratch, [switch] $IsRecording) {
    $WarningPreference = $InformationPreference = 'SilentlyContinue'
    Push-Location (New-Item $Scratch -ItemType Directory)
    try { & $Calls } finally { Pop-Location }
}

# One line for each result. Name only properties that hold in every release: no messages and no times.
function Show([string[]] $Property) {
    process {
        $pairs = foreach ($name in $Property) {
            $value = $_
            foreach ($member in $name.Split('.')) { $value = $value.$member }
            "$name=$value"
        }
        $pairs -join ' '
    }
}

# A replay has no simulator to control. What the simulator then sent is in the trace.
function Use-Simulator([scriptblock] $Control) {
    if ($IsRecording) { $null = & $Control }
}

function Set-IdleHandler([string] $Path) {
    Set-Content $Path ':06744000640003100800C7', ':00000001FF'
}
