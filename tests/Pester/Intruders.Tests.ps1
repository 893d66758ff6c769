BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Greets each client, and then hangs up, echoes, asks for a login or just listens.
    function Start-Server([string] $Greeting, [string] $Then) {
        $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
        $listener.Start()
        $shell = [powershell]::Create().AddScript({
                param($listener, $greeting, $then)
                while ($client = $listener.AcceptSocket()) {
                    $null = $client.Send([Text.Encoding]::Latin1.GetBytes($greeting))
                    if ($then -eq 'Close') { $client.Dispose(); continue }
                    if ($then -eq 'HangUp') { $client.Shutdown('Send') }
                    $buffer = [byte[]]::new(256)
                    while ($count = $client.Receive($buffer)) {
                        if ($then -in 'Echo', 'Login') { $null = $client.Send($buffer, $count, 'None') }
                        if ($then -eq 'Login') { $null = $client.Send([byte[]] [char[]] "`r`nIncorrect`r`npi login: ") }
                    }
                    $client.Dispose()
                }
            }.ToString()).AddParameters(@($listener, $Greeting, $Then))
        $null = $shell.BeginInvoke()
        $script:server = @{ Listener = $listener; Shell = $shell }
        "tcp://127.0.0.1:$($listener.LocalEndpoint.Port)"
    }

    # On a busy machine the server may speak only after the first timeout.
    function Wait-ForBlame([string] $Words, [scriptblock] $Ask = { Get-RadioInfo -TimeoutMs 30 }) {
        Wait-Until {
            $said = try { & $Ask 3>&1 } catch { $_ }
            $script:blame = "$said"
            "$said" -like "*$Words*"
        }
        $true
    }
}

Describe 'What is really on the line' {
    AfterEach {
        Reset-Radio
        if ($script:server) {
            $server.Listener.Stop()
            $server.Shell.Dispose()
            $script:server = $null
        }
    }

    It 'is named when it is <Cause>' -ForEach @(
        @{ Cause = 'telnet'; Family = 'Wavecard'; Greeting = "`u{FF}`u{FB}`u{1}"; Words = 'telnet*rfc2217' }
        @{ Cause = 'telnet with a banner'; Family = 'Dpa'; Greeting = "Hi`r`n`u{FF}`u{FB}`u{1}"; Words = 'telnet' }
        @{ Cause = 'a shell'; Family = 'Nivis'; Greeting = "`r`nroot@gw:~# "; Then = 'Echo'; Words = 'A shell' }
        @{ Cause = 'no device'; Family = 'Dpa'; Greeting = "Open failure`n"; Then = 'HangUp'; Words = "'Open failure'" }
        @{ Cause = 'taken'; Family = 'Avisaro'; Greeting = "Port in use`n"; Then = 'HangUp'; Words = 'is in use' }
        @{ Cause = 'a login'; Family = 'Wavecard'; Greeting = "`r`npi login: "; Then = 'Echo'; Words = 'login prompt' }
        @{ Cause = 'an echo'; Family = 'Dpa'; Greeting = ''; Then = 'Echo'; Words = 'echoes' }
        @{ Cause = 'an echo to Nivis'; Family = 'Nivis'; Greeting = ''; Then = 'Echo'; Words = 'echoes' }
        @{ Cause = 'an echo to Avisaro'; Family = 'Avisaro'; Greeting = ''; Then = 'Echo'; Words = 'echoes' }
        @{ Cause = 'a failed login'; Family = 'Avisaro'; Greeting = ''; Then = 'Login'; Words = 'login prompt' }
    ) {
        $null = Open-RadioPort (Start-Server $Greeting $Then) $Family -RetryCount 0
        Wait-ForBlame $Words | Should -BeTrue
        $blame | Should -Not -Match 'keep the card deaf|WKU|running script|Check the baud rate'
    }

    It 'is not said to be back when the server turns <_> away again' -ForEach 'Dpa', 'Wavecard', 'Nivis', 'Avisaro' {
        $port = Open-RadioPort (Start-Server "Port already in use`r`n" HangUp) $_ -RetryCount 0
        $said = foreach ($try in 1..3) {
            Wait-Until { $port.State -eq 'Lost' }
            Get-RadioInfo -TimeoutMs 30000 -ErrorAction Continue *>&1
        }
        Close-RadioPort $port -WarningVariable late
        $late | Should -BeNullOrEmpty
        $said | ForEach-Object { "$_" | Should -BeLike '*its port is in use*' }
        $said.Count | Should -Be 3
    }

    It 'is a hang-up, with no request in doubt' {
        $null = Open-RadioPort (Start-Server '' HangUp) Dpa
        Wait-ForBlame 'Nothing had been sent*no other client' | Should -BeTrue
    }

    It 'is not put down to RFC 2217 when the server hangs up' {
        $name = (Start-Server "Port already in use`r`n" HangUp).Replace('tcp:', 'rfc2217:')
        Wait-ForBlame 'closed the connection at once*is in use' { Open-RadioPort $name Dpa } | Should -BeTrue
    }

    It 'is not put down to DTR on raw TCP' {
        $null = Open-RadioPort (Start-Server '') Nivis -RetryCount 0
        Wait-ForBlame 'Nothing was heard' | Should -BeTrue
        $blame | Should -Not -Match 'WKU'
    }

    It 'is quoted by a search when the server hangs up' {
        $name = Start-Server "Port already in use`r`n" Close
        $search = { Find-RadioDevice $name -Protocol Dpa -ErrorAction Stop }
        Wait-ForBlame "says 'Port already in use'" $search | Should -BeTrue
    }

    It 'is named by a search too' {
        $name = Start-Server 'Password: '
        Wait-ForBlame 'A login prompt' { Find-RadioDevice $name -Protocol Dpa -TimeoutMs 30 } | Should -BeTrue
    }

    It 'is quoted when it is text' {
        $null = Open-RadioPort (Start-Server "U-Boot 2023.04`r`n=> ") Wavecard -RetryCount 0
        Wait-ForBlame "Text was heard*U-Boot" | Should -BeTrue
    }

    It 'is named when it is another program that reads the port' -Skip:(-not $IsLinux) {
        $simulator = Start-RadioSimulator dpa -Pty
        Set-RadioSimulator -Silent $true
        $reader = [Diagnostics.Process]::Start('cat', $simulator.Endpoint)
        try {
            Wait-Until { (Get-ChildItem "/proc/$($reader.Id)/fd").LinkTarget -contains $simulator.Endpoint }
            $null = $simulator | Open-RadioPort -RetryCount 0
            Wait-ForBlame "Another program*process $($reader.Id) (cat)" | Should -BeTrue
        }
        finally {
            $reader.Kill()
        }
    }
}
