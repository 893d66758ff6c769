BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A HART-IP gateway' {
    AfterEach { Reset-Radio }

    It 'is read over <_>, and its trace replays' -ForEach 'Udp', 'Tcp' {
        $where = @{ $_ = 0 }
        $gateway = Start-RadioSimulator hart @where
        $calls = { Get-HartDevice | Get-HartVariable -Code 5 | ForEach-Object { "$($_.Tag) $($_.Value) $($_.Unit)" } }
        $port = Open-RadioPort $gateway.Endpoint -TracePath "$TestDrive/$_.pcapng"
        $port.Name, $port.Sent | Should -Match '^hartip://|^0$'
        & $calls | Should -Be 'Sensor 1 145 ppm', 'Sensor 2 147 ppm'
        Close-RadioPort $port
        (Find-RadioDevice $gateway.Endpoint -TimeoutMs 5000).Identity | Should -Be 001B1EF981000002

        $null = Open-RadioPort "replay://$TestDrive/$_.pcapng"
        & $calls | Should -Be 'Sensor 1 145 ppm', 'Sensor 2 147 ppm'
    }

    It 'says when its sessions are used up, and gets one back from a closed port' {
        $gateway = Start-RadioSimulator hart -Udp 0
        $ports = 1..9 | ForEach-Object { Open-RadioPort $gateway.Endpoint }
        $null = $ports[0..7] | Get-RadioInfo
        { $ports[8] | Get-RadioInfo } | Should -Throw '*all its sessions are in use*'
        $requests = $gateway.Requests
        Close-RadioPort $ports[0]
        Wait-Until { $gateway.Requests -gt $requests }
        ($ports[8] | Get-RadioInfo).IsGateway | Should -BeTrue
    }

    It 'takes a device that is <Kind>' -ForEach @(
        @{ Kind = 'a copy'; Call = { (Get-HartDevice)[1] | ConvertTo-Csv | ConvertFrom-Csv | Get-HartVariable -Code 5 } }
        @{ Kind = 'piped text'; Call = { 'Sensor 2' | Get-HartVariable -Code 5 } }
        @{ Kind = 'an object by position'; Call = { Get-HartVariable (Get-HartDevice)[1] 5 } }
    ) {
        $null = Open-RadioPort sim://hart
        (& $Call).Value | Should -Be 147
    }

    It 'is sent only reads that Wireshark dissects' -Skip:(-not (Get-Command tshark -ErrorAction Ignore)) {
        $port = Open-RadioPort sim://hart -TracePath "$TestDrive/shark.pcapng"
        $null = Get-RadioInfo; $null = Get-HartVariable 'Sensor 1' -Code 5
        Close-RadioPort $port

        # Wireshark knows HART-IP only by its port, so the messages are put into datagrams.
        Import-RadioTrace "$TestDrive/shark.pcapng" | Where-Object Direction -EQ Sent |
            ForEach-Object { "0000 $($_.BytesHex)" } | Set-Content "$TestDrive/sent.txt"
        $null = text2pcap -q -u '40000,5094' "$TestDrive/sent.txt" "$TestDrive/sent.pcap" 2>$null
        $fields = 'hart_ip.message_id', 'hart_ip.pt.command', '_ws.malformed' | ForEach-Object { '-e', $_ }
        $lines = tshark -r "$TestDrive/sent.pcap" -T fields -E separator=/s @fields 2>$null
        $lines.Trim() | Should -Be '0', '3 0', '3 20', '3 74', '3 84', '3 84', '3 84', '3 77', '1'
    }

    It 'has its hex logs read only when it is named' {
        Set-Content "$TestDrive/hart.log" 'TX 01 00 03 00 00 02 00 0D 02 80 00 00 82'
        (Import-RadioTrace "$TestDrive/hart.log" -Protocol Hart).Command | Should -Be 0
        { Import-RadioTrace "$TestDrive/hart.log" } | Should -Throw '*give -Protocol*'
    }
}

Describe 'A publisher file' {
    BeforeEach {
        $path = "$TestDrive/$(New-Guid).conf"
        $rows = 5, 6 | ForEach-Object { @{ Identity = '00:1b:1e:f8:70:00:00:01'; Code = $_; PeriodMs = 500 } }
        $null = $rows | Export-NivisPublisher $path
        $text = [Text.Encoding]::ASCII.GetString([IO.File]::ReadAllBytes($path))
    }

    It 'is written as the gateway reads it, and survives a CSV' {
        $text | Should -BeExactly (
            "[00-1B-1E-F8-70-00-00-01]`nBURST = 9, 0, 0.5, 3600`n" +
            "VARIABLE = 9, 0, 5, Variable5, 0, 0, 250`nVARIABLE = 9, 0, 6, Variable6, 1, 0, 250`n")
        $null = Import-NivisPublisher $path | ConvertTo-Csv | ConvertFrom-Csv |
            Export-NivisPublisher $path -WarningAction Stop
        Get-Content $path -Raw | Should -BeExactly $text
    }

    It 'is kept when the new one lacks a variable' {
        $null = $rows[0] | Export-NivisPublisher $path -WarningAction SilentlyContinue
        Get-Content ($path -replace '\.conf$', '.old1.conf') -Raw | Should -BeExactly $text
    }

    It 'is left alone when a row is refused, or none comes' {
        $rows[1].Name = 'Gas, smoke'
        { $rows | Export-NivisPublisher $path } | Should -Throw '*row 2*comma*'
        { @() | Export-NivisPublisher $path } | Should -Throw '*No row*'
        Get-Content $path -Raw | Should -BeExactly $text
    }
}
