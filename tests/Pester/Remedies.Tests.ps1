BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A slip at the prompt' {
    AfterEach { Reset-Radio }

    It 'gets the remedy, and sends nothing: <Typed>' -ForEach @(
        @{ Typed = { Get-DpaNode 1-3 }; Remedy = 'a range as 1..3' }
        @{ Typed = { Restart-DpaNode * }; Remedy = 'pipe in' }
        @{ Typed = { Send-DpaRequest LEDG Pulse }; Remedy = 'The node comes first' }
        @{ Typed = { Send-DpaRequest 1 LEDG }; Remedy = 'needs a command*Pulse' }
        @{ Typed = { Send-DpaRequest 1 RAM.Write '00 01' }; Remedy = 'with -Data' }
        @{ Typed = { Send-DpaRequest 1 RAM Read @{ Address = 0; Length = 1 } }; Remedy = 'Put -Argument' }
        @{ Typed = { Send-WavecardRequest TestMode @{ Mode = 'Carrier' } }; Remedy = 'Put -Argument' }
        @{ Typed = { Write-DpaMemory 1 RAM 0 fw.bin }; Remedy = 'ReadAllBytes' }
        @{ Typed = { Test-RadioHealth 1..3 }; Remedy = 'use -Node 1..3' }
        @{ Typed = { Test-RadioHealth 0519063028B5 }; Remedy = 'use -Address' }
        @{ Typed = { Test-RadioHealth site.csv }; Remedy = 'use -Path' }
        @{ Typed = { Open-RadioPort 127.0.0.1:1 Dpa }; Remedy = 'tcp://' }
    ) {
        $ports = Open-RadioPort sim://dpa, sim://wavecard
        $Typed | Should -Throw "*$Remedy*"
        $ports.Statistics.BytesSent | Should -Be 0, 0
    }

    It 'is one error for all piped nodes in <_>' -ForEach @(
        'Get-RadioConfiguration TxPowr', 'Send-DpaRequest -Peripheral LEDG -Command Pluse'
    ) {
        $nodes = Open-RadioPort sim://dpa | Get-DpaNode
        $said = @(& ([scriptblock]::Create("`$nodes | $_ -ErrorAction Continue 2>&1")))
        $said.Count | Should -Be 1
        "$said" | Should -BeLike '*Did you mean*'
    }

    It 'keeps a login out of all that <_> says' -ForEach @(
        'Open-RadioPort $name', 'Open-RadioPort $name Dpa', 'Find-RadioDevice $name', 'Get-RadioInfo -Port $name'
        'Get-RadioSimulator $name', 'Start-RadioSimulator $name', 'Test-RadioHealth $name'
        '@{ Port = $name; Protocol = "Dpa"; TxPower = 1 } | Invoke-RadioProvisioning'
    ) {
        $name = 'me:s3cret@127.0.0.1:1'
        $ErrorActionPreference = 'Continue'
        $said = try { & ([scriptblock]::Create("$_ -ErrorAction Continue")) *>&1 } catch { $_ }
        $texts = $said | ForEach-Object { "$_ $($_.TargetObject) $($_.CategoryInfo) $($_.Exception) $($_.Name)" }
        "$texts" | Should -BeLike '*@127.0.0.1:1*'
        "$texts" | Should -Not -BeLike '*s3cret*'
    }
}

Describe 'What was shown can be typed' {
    AfterEach { Reset-Radio }

    It 'as the full name of a command' {
        $null = Open-RadioPort sim://dpa
        $name = (Send-DpaRequest 1 OS Read).Name
        (Send-DpaRequest 2 $name).ModuleId | Should -Be 8100A002
    }

    It 'as the name of a quantity in another result' {
        $null = Open-RadioPort 'sim://dpa?lowBattery=3&weak=2'
        $replies = Send-DpaRequest 1..5 OS Read
        ($replies | Where-Object Volts -LT 2.8).Node | Should -Be 3
        ($replies | Where-Object Signal -LT -100).Node | Should -Be 2
        (Get-RadioInfo).Volts | Should -BeGreaterThan 3
    }

    It 'as a range of attributes' {
        $null = Open-RadioPort sim://nivis-board
        (Invoke-NivisReadData 1..3).Attribute | Should -Be 1, 2, 3
    }

    It 'as the repeaters of a search, by piping a relayed result' {
        $null = Open-RadioPort sim://wavecard
        (Get-WavecardDevice 051606300301 -Via 051506300201 | Find-WavecardRoute).Route | Should -Be '051506300201'
    }
}

Describe 'Ctrl+C' {
    It 'says what it left of <Work>' -ForEach @(
        @{ Radio = 'dpa?pace=real'; Work = "Write-DpaMemory 5 EEEPROM 0 ('55' * 8000)"; Left = 'only part of the data' }
        @{ Radio = 'dpa?pace=real&unbonded=0'; Work = 'Add-DpaNode'; Left = 'may still bond' }
        @{ Radio = 'avisaro?pace=real'; Work = 'Send-AvisaroData 101 ([byte[]]::new(2MB))'; Left = 'were acknowledged' }
    ) {
        $line = "`$null = Open-RadioPort 'sim://$Radio'; $Work -Verbose"
        $job = Start-Runspace ([scriptblock]::Create($line)) @()
        Wait-Until { @($job.Shell.Streams.Verbose.ReadAll() -match ' TX ') }
        $job.Shell.Stop()
        "$($job.Shell.Streams.Warning)" | Should -BeLike "*was stopped*$Left*"
        $job.Shell.Dispose()
    }
}
