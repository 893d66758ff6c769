# Measures each figure beside its baseline, in one run, and prints a Markdown table.
param([string] $Filter = '*')

. "$PSScriptRoot/../Pester/Common.ps1"
$scratch = New-Item "$Repository/artifacts/bench" -ItemType Directory -Force

function Get-Median([double[]] $Value) { ($Value | Sort-Object)[[int][Math]::Floor($Value.Count / 2)] }

function Measure-Ms([scriptblock] $Work) { (Measure-Command $Work).TotalMilliseconds }

function Write-Figure([string] $Name, [double] $Measured, [double] $Baseline, [string] $Unit) {
    '{0} | {1:0.#} {3} | {2:0.#} {3} | {4:0.000}' -f $Name, $Measured, $Baseline, $Unit, ($Measured / $Baseline)
}

# The radios run in another process, so that their work is not counted as the module's.
function Use-Terminal([string] $Simulator, [int] $Count, [scriptblock] $Work) {
    $list = "$scratch/terminals"
    Remove-Item $list -ErrorAction Ignore
    $process = Start-Pwsh "Import-Module '$Manifest'; 1..$Count | % { (Start-RadioSimulator '$Simulator' -Pty).Endpoint } > $list.new; Move-Item $list.new $list; Start-Sleep 900"
    try {
        Wait-Until { Test-Path $list }
        & $Work @(Get-Content $list)
    }
    finally { Reset-Radio; $process.Kill() }
}

$measurements = [ordered]@{
    Request = {
        Use-Terminal dpa 1 {
            param($Names)
            $request = (New-DpaRequest 0 Thermometer Read | ConvertTo-RadioFrame Dpa).Bytes
            $rounds = foreach ($round in 1..5) {
                $port = Open-RadioPort $Names Dpa
                $length = (Send-DpaRequest 0 Thermometer Read).Bytes.Length
                $cmdlet = Measure-Ms { for ($i = 0; $i -lt 3000; $i++) { $null = Send-DpaRequest 0 Thermometer Read -Port $port } }
                Close-RadioPort $port
                $serial, $buffer = [IO.Ports.SerialPort]::new($Names[0], 57600), [byte[]]::new(64)
                $serial.Open()
                $loop = Measure-Ms {
                    for ($i = 0; $i -lt 3000; $i++) {
                        $serial.Write($request, 0, $request.Length)
                        for ($got = 0; $got -lt $length) { $got += $serial.Read($buffer, $got, $length - $got) }
                    }
                }
                $serial.Close()
                @{ Cmdlet = $cmdlet / 3; Loop = $loop / 3 }
            }
            Write-Figure 'One local request' (Get-Median $rounds.Cmdlet) (Get-Median $rounds.Loop) 'µs'
        }
    }
    Idle    = {
        Use-Terminal dpa 64 {
            param($Names)
            $null = Open-RadioPort $Names Dpa | Get-RadioInfo
            Start-Sleep 5
            $before = [Diagnostics.Process]::GetCurrentProcess().TotalProcessorTime
            $passed = Measure-Ms { [Threading.Thread]::Sleep(10000) }
            Write-Figure '64 idle ports, processor time' ([Diagnostics.Process]::GetCurrentProcess().TotalProcessorTime - $before).TotalMilliseconds $passed ms
        }
    }
    Start   = {
        function Measure-Start([string] $Module) {
            Measure-Ms { (Start-Pwsh "Import-Module '$Module'; `$null = Open-RadioPort sim://dpa | Send-DpaRequest 0 OS Read").WaitForExit() }
        }
        & "$Repository/src/Build/Package.ps1" 6>$null
        $rounds = foreach ($round in 1..21) {
            @{
                Bare    = Measure-Ms { (Start-Pwsh '$null').WaitForExit() }
                Built   = Measure-Start $Manifest
                Package = Measure-Start "$Repository/artifacts/package/RadioTools/RadioTools.psd1"
            }
        }
        Write-Figure 'Import and first request' (Get-Median $rounds.Built) (Get-Median $rounds.Bare) ms
        Write-Figure 'The same from the package' (Get-Median $rounds.Package) (Get-Median $rounds.Bare) ms
    }
    Mesh    = {
        foreach ($case in @{ Name = 'one hop'; Nodes = @(1) * 100 }, @{ Name = '10 nodes'; Nodes = (1..10) * 3 }) {
            Use-Terminal dpa?nodes=10 1 {
                param($Names)
                $null = Open-RadioPort $Names Dpa | Send-DpaRequest 1 Thermometer Read
                Start-Sleep 1
                $took = Measure-Ms { $script:replies = Send-DpaRequest $case.Nodes Thermometer Read; $null = Send-DpaRequest 0 OS Read }

                # The guide's formula. A request of no data and a reply of three bytes both take the shortest slot.
                $air = ($script:replies.Confirmation | ForEach-Object { ($_.Hops + 1 + $_.ResponseHops + 1) * $_.TimeslotMs } | Measure-Object -Sum).Sum
                Write-Figure "Mesh sweep, $($case.Name) ($((Get-RadioPort).Statistics.Retries) repeats)" $took $air ms
            }
        }
    }
    Fleet   = {
        function Measure-Fleet([int] $Count) {
            Use-Terminal wavecard?baud=9600 $Count {
                param($Names)
                foreach ($round in 1..9) {
                    $rows = $Names | ForEach-Object { @{ Port = $_; Protocol = 'Wavecard'; WakeupLength = 1100 + $round; PollingTime = 1000 + 100 * $round; GroupNumber = $round; TxPower = (11, 12)[$round % 2] } }
                    Measure-Ms { if (($rows | Invoke-RadioProvisioning -JournalPath "$scratch/$(New-Guid).jsonl").Status -ne 'Changed') { throw 'A row did not change.' } }
                }
            }
        }
        $many, $one = (Measure-Fleet 64), (Measure-Fleet 1)
        Write-Figure '64 cards against one' (Get-Median $many) (Get-Median $one) ms
        Write-Figure 'The first of those runs' $many[0] (Get-Median $one) ms
    }
    Rows    = {
        $times = foreach ($count in 1000, 1000, 10000) {
            @('Port,Node,TxPower') + (0..($count - 1) | ForEach-Object { "sim://dpa?nodes=99&seed=$([Math]::Floor($_ / 100)),$($_ % 100),3" }) | Set-Content "$scratch/rows.csv"
            Get-Median (1..3 | ForEach-Object { Measure-Ms { $null = Invoke-RadioProvisioning "$scratch/rows.csv" -JournalPath "$scratch/$(New-Guid).jsonl" } })
        }
        Write-Figure '10,000 rows against 1,000' $times[2] $times[1] ms
    }
    Trace   = {
        $null = Open-RadioPort sim://dpa -TracePath "$scratch/short.pcapng" | Send-DpaRequest (@(0) * 50000) Thermometer Read
        Close-RadioPort

        # A pcapng file may hold many sections, so ten copies are one trace.
        $bytes, $long = [IO.File]::ReadAllBytes("$scratch/short.pcapng"), [IO.File]::Create("$scratch/long.pcapng")
        1..10 | ForEach-Object { $long.Write($bytes) }
        $long.Close()
        $short, $long = 'short', 'long' | ForEach-Object {
            Invoke-Pwsh -Command "Import-Module '$Manifest'; `$t = Measure-Command { Import-RadioTrace $scratch/$_.pcapng | Out-Null }
                @{ Ms = `$t.TotalMilliseconds; MiB = (Get-Process -Id `$PID).PeakWorkingSet64 / 1MB } | ConvertTo-Json" | ConvertFrom-Json
        }
        Write-Figure '1,000,000 messages against 100,000' $long.Ms $short.Ms ms
        Write-Figure 'Peak memory of those imports' $long.MiB $short.MiB MiB
    }
    Stop    = {
        $port = Start-RadioSimulator dpa -Tcp 0 | Open-RadioPort
        $slowest = foreach ($work in { param($Port) $Port | Send-DpaRequest (@(5) * 99) OS Read }, { param($Port) $Port | Receive-RadioMessage -Wait }, { param($Port) $Port | Invoke-DpaAutoNetwork }) {
            $job = Start-Runspace $work $port
            Start-Sleep -Milliseconds 700
            Measure-Ms { $job.Shell.Stop() }
            $job.Shell.Dispose()
        }
        Reset-Radio
        Write-Figure 'Ctrl+C, slowest of three jobs' ($slowest | Measure-Object -Maximum).Maximum 200 ms
    }
}
foreach ($name in 'Framing', 'Corruption', 'Soak', 'Fuzz') {
    $measurements[$name] = [scriptblock]::Create("Invoke-Dotnet run --project '$Repository/tests/RadioTools.Benchmarks' --configuration Release -- $name")
}

'| Figure | Measured | Baseline | Ratio |', '|---|---|---|---|'
foreach ($name in $measurements.Keys -like $Filter) { & $measurements[$name] | ForEach-Object { "| $_ |" } }
Remove-Item $scratch -Recurse
