BeforeAll { . "$PSScriptRoot/EveryCmdlet.ps1" }

Describe 'A piped node or meter' {
    BeforeAll {
        # These mean the port, read the piped object as data, or take no device.
        $exempt = @(
            'Close-RadioPort', 'ConvertFrom-RadioFrame', 'ConvertTo-RadioFrame', 'Export-RadioReport'
            'Find-RadioDevice', 'Import-RadioTrace', 'Invoke-RadioProvisioning', 'Open-RadioPort'
            'Receive-RadioMessage', 'Export-RadioManifest', 'Import-RadioManifest', 'Invoke-RadioBench'
        )
    }

    AfterEach { Reset-Radio }

    It 'is acted on or refused by every cmdlet, as <Kind>' -ForEach @(
        @{ Kind = 'a node'; Radio = 'dpa'; Get = { Get-DpaNode 2 } }
        @{ Kind = 'a CSV copy'; Radio = 'dpa'; Get = { Get-DpaNode 2 | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Kind = 'a link result'; Radio = 'dpa'; Get = { Test-RadioLink 2 -Count 1 } }
        @{ Kind = 'a meter'; Radio = 'wavecard'; Get = { Get-WavecardDevice 051606304A44 } }
        @{
            Kind  = 'a deserialized reading'
            Radio = 'wavecard'
            Get   = {
                $xml = [Management.Automation.PSSerializer]::Serialize((Get-WavecardReading 051606304A44)[0])
                [Management.Automation.PSSerializer]::Deserialize($xml)
            }
        }
    ) {
        $name, $pattern = $Radio -eq 'dpa' ? ('2', '(node|address) 2\b') : ('051606304A44', '05 ?16 ?06 ?30 ?4A ?44')
        $commands = Get-Command -Module RadioTools | Where-Object Name -NotIn $exempt
        $faults = foreach ($command in $commands) {
            Reset-Radio
            $port = Open-RadioPort "sim://$Radio"
            if ($command.Verb -eq 'Restore' -and $Radio -eq 'dpa') {
                $null = Backup-DpaNetwork $arguments[$command.Name].Path -Node 0, 2
            }
            $device = & $Get
            $before = $port.Statistics.BytesSent
            $call = Invoke-Piped $device $command

            $isIncomplete = $call.Errors.FullyQualifiedErrorId -like 'MissingMandatoryParameter*'
            $isRefused = $call.Errors -and -not $isIncomplete -and $port.Statistics.BytesSent -eq $before
            $named = $call.Results | ForEach-Object { "$($_.Node ?? $_.Address ?? $_.Target)" } | Sort-Object -Unique
            $isActedOn = $named ? "$named" -eq $name : "$($call.Sent) $($call.Errors)" -match $pattern
            if (-not ($isRefused -or $isActedOn)) { "$command gave '$named' $($call.Errors)" }
        }
        $faults | Should -BeNullOrEmpty
    }

    It 'is refused with a remedy in <Typed>' -ForEach @(
        @{ Typed = { $node | Get-RadioInfo }; Remedy = 'node 2*pipe in the port' }
        @{ Typed = { $node | Send-DpaRequest 0 LEDR On }; Remedy = '-Node names another' }
        @{ Typed = { $node | Set-DpaStartup 0 -Clear }; Remedy = '-Node names another' }
        @{ Typed = { $node | Invoke-RadioAcceptance "$Samples/fleet.csv" 3>$null }; Remedy = 'Use -Node 2' }
        @{ Typed = { @{ Node = 2 } | Set-RadioConfiguration @{ TxPower = 1 } }; Remedy = 'Use -Node 2' }
        @{ Typed = { , @($node) | Get-RadioConfiguration }; Remedy = 'Use -Node 2' }
        @{ Typed = { $node | Group-Object Zone | Get-RadioConfiguration }; Remedy = 'Use -Node 2' }
        @{ Typed = { $node | Select-Object Port | Get-RadioConfiguration }; Remedy = 'lost its Node' }
        @{ Typed = { $setting | Set-WavecardParameter -Port $card }; Remedy = 'node 2*pipe in the port' }
        @{ Typed = { Write-Error no -ErrorAction Continue 2>&1 | Get-DpaPeripheral }; Remedy = 'piped error' }
    ) {
        $dpa, $card = Open-RadioPort sim://dpa, sim://wavecard
        $node = Get-DpaNode 2
        $setting = $node | Get-RadioConfiguration TxPower
        $before = $dpa.Statistics.BytesSent
        $Typed | Should -Throw "*$Remedy*" -ErrorId 'InvalidArgument,*'
        $dpa.Statistics.BytesSent, $card.Statistics.BytesSent | Should -Be $before, 0
    }

    It 'leaves alone the pipelines that mean the port, the coordinator or a request' {
        $port = Open-RadioPort sim://dpa
        (Send-DpaRequest 0 OS Read | Get-RadioInfo).Identity | Should -Be 8100A000
        (New-DpaRequest 1 OS Read | Send-DpaRequest -Node 2).Node | Should -Be 2
        (Get-DpaNode 2 | Send-DpaRequest 2 OS Read).Node | Should -Be 2
        (Get-DpaNode 2 | ConvertTo-Json -Depth 3 | ConvertFrom-Json | Get-RadioConfiguration TxPower).Node |
            Should -Be 2
        Get-DpaNode 2 | Receive-RadioMessage | Should -BeNullOrEmpty
        Get-DpaNode 2 | Close-RadioPort
        $port.State | Should -Be Closed
    }

    It 'is named by its error, which pipes into another try' {
        $null = Open-RadioPort 'sim://dpa?unreachable=2'
        $null = Send-DpaRequest 1, 2 OS Read -ErrorVariable failures -ErrorAction SilentlyContinue
        $failures[0].CategoryInfo.TargetName | Should -Be 'node 2 of sim://dpa?unreachable=2'
        ($failures[0].TargetObject | Get-DpaNode).Node | Should -Be 2
    }
}
