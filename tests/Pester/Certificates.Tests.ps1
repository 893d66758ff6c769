using namespace System.Security.Cryptography
using namespace System.Security.Cryptography.X509Certificates

BeforeDiscovery {
    . "$PSScriptRoot/Mosquitto.ps1"
    $lacksBroker = -not (Find-Mosquitto)
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Mosquitto.ps1"

    # Writes NAME.crt and NAME.key. With no issuer, it is the root of an authority.
    function New-Certificate([string] $Name, $Issuer, [int] $Days = 1, [string] $Address, [switch] $Signs) {
        $key = [ECDsa]::Create([ECCurve+NamedCurves]::nistP256)
        $request = [CertificateRequest]::new("CN=$Name", $key, 'SHA256')
        $request.CertificateExtensions.Add([X509BasicConstraintsExtension]::new($Signs, $false, 0, $true))
        if ($Address) {
            $names = [SubjectAlternativeNameBuilder]::new()
            $names.AddIpAddress($Address)
            $request.CertificateExtensions.Add($names.Build())
        }

        $from, $until = $today.AddDays(-9), $today.AddDays($Days)
        $certificate = if ($Issuer) {
            $signed = $request.Create($Issuer, $from, $until, [guid]::NewGuid().ToByteArray())
            [ECDsaCertificateExtensions]::CopyWithPrivateKey($signed, $key)
        }
        else { $request.CreateSelfSigned($from, $until) }
        $certificate.ExportCertificatePem() > "$TestDrive/$Name.crt"
        $key.ExportPkcs8PrivateKeyPem() > "$TestDrive/$Name.key"
        $certificate
    }

    $today = [datetime]::Now
    $root = New-Certificate root -Signs
    $branch = New-Certificate branch $root -Signs
    $client = New-Certificate client $root
    $null = New-Certificate server $root -Address 127.0.0.1
    $null = New-Certificate old $root -Address 127.0.0.1 -Days -2
    $null = New-Certificate elsewhere $root -Address 192.0.2.1
    $null = New-Certificate stranger
    $null = New-Certificate deep $branch
    Get-Content "$TestDrive/deep.crt", "$TestDrive/branch.crt", "$TestDrive/deep.key" > "$TestDrive/chain.pem"
    [IO.File]::WriteAllBytes("$TestDrive/client.pfx", $client.Export('Pfx', 'pfx-w0rd'))
    $cipher = [PbeParameters]::new('Aes256Cbc', 'SHA256', 1000)
    [ECDsaCertificateExtensions]::GetECDsaPrivateKey($client).ExportEncryptedPkcs8PrivateKeyPem('key-w0rd'.ToCharArray(), $cipher) > "$TestDrive/locked.key"
    '-----BEGIN EC PRIVATE KEY-----', 'Proc-Type: 4,ENCRYPTED' > "$TestDrive/legacy.key"
    $trust = @{ CaCertificatePath = 'root.crt' }
    $login = $trust + @{ ClientCertificate = 'client.crt' }
    $denied = @{ ErrorId = 'PortAccessDenied,*' }
    Push-Location $TestDrive
}

AfterAll {
    Reset-Radio
    Pop-Location
}

Describe 'A plant broker' -Skip:$lacksBroker {
    BeforeAll {
        $ports = @{ plain = Get-FreePort; server = Get-FreePort; old = Get-FreePort; elsewhere = Get-FreePort }
        'topic readwrite Iqrf/#', 'topic read gateway/#', 'pattern readwrite gateway/%c/#' > acl
        @(
            "user $([Environment]::UserName)", 'log_dest none', 'set_tcp_nodelay true', 'allow_anonymous true'
            "acl_file $TestDrive/acl", "listener $($ports.plain) 127.0.0.1"
            foreach ($name in 'old', 'elsewhere', 'server') {
                "listener $($ports[$name]) 127.0.0.1", "certfile $TestDrive/$name.crt", "keyfile $TestDrive/$name.key"
                "cafile $TestDrive/root.crt", 'require_certificate true'
            }
        ) > broker.conf
        $broker = @{ Folder = $TestDrive; TlsPort = $ports.server }
        Start-Broker $broker
        $url = "mqtts://127.0.0.1:$($ports.server)"
        $null = Start-RadioSimulator 'dpa?nodes=1' -Mqtt "mqtt://127.0.0.1:$($ports.plain)"
    }

    AfterEach { Get-RadioPort | Close-RadioPort }

    AfterAll {
        Reset-Radio
        Stop-Broker $broker
    }

    It 'takes a client certificate as <Form>' -ForEach @(
        @{ Form = 'an object'; Given = { @{ ClientCertificate = $client } } }
        @{ Form = 'a PFX'; Given = { @{ ClientCertificate = Get-Item client.pfx; ClientCertificatePassword = 'pfx-w0rd' } } }
        @{ Form = 'two PEM files'; Given = { @{ ClientCertificate = 'client.crt'; ClientKeyPath = 'client.key' } } }
        @{ Form = 'one PEM file with its chain'; Given = { @{ ClientCertificate = 'chain.pem' } } }
    ) {
        $own = & $Given
        (Open-RadioPort $url @trust @own | Get-RadioInfo).Identity | Should -Be '8100A000'
    }

    It 'says why a certificate of ours was refused' {
        { Open-RadioPort $url @trust } | Should -Throw '*asked for a client certificate*' @denied
        { Open-RadioPort $url @trust -ClientCertificate stranger.crt } | Should -Throw '*refused*CN=stranger*' @denied
        { Open-RadioPort $url @trust -ClientCertificate old.crt } | Should -Throw '*refused*It expired on*' @denied
    }

    It 'tells an unknown certificate from an expired one, and from that of another host' {
        { Open-RadioPort $url } | Should -Throw "*issuer 'CN=root' is unknown*" @denied
        { Open-RadioPort $url -CaCertificatePath stranger.crt } | Should -Throw '*is unknown*stranger.crt*' @denied
        $expired = { Open-RadioPort "mqtts://127.0.0.1:$($ports.old)" @login } | Should -Throw @denied -PassThru
        "$expired" | Should -Match 'expired on'
        "$expired" | Should -Not -Match 'unknown'
        { Open-RadioPort "mqtts://127.0.0.1:$($ports.elsewhere)" @login } | Should -Throw '*host*192.0.2.1*' @denied
    }

    It 'lets only a chosen client id publish, and the timeout names its access rules' {
        $null = Start-RadioSimulator dpa -Mqtt "mqtt://127.0.0.1:$($ports.plain)?gateway=hall&clientId=hall"
        { Open-RadioPort "${url}?gateway=hall" @login | Get-RadioInfo -TimeoutMs 1 } | Should -Throw '*access rules*'

        $own = 'request=gateway/laptop/in&response=Iqrf/Out'
        $null = Start-RadioSimulator dpa -Mqtt "mqtt://127.0.0.1:$($ports.plain)?$own"
        (Open-RadioPort "${url}?$own&clientId=laptop" @login | Get-RadioInfo).Identity | Should -Be '8100A000'
    }

    It 'is reached with the files beside a manifest, also by a piped row and a rollback' {
        $env:RADIOTOOLS_TEST_PFX = 'pfx-w0rd'
        'Port,TxPower,CaCertificatePath,ClientCertificate,ClientCertificatePasswordVariable',
        "$url,3,root.crt,client.pfx,RADIOTOOLS_TEST_PFX" > site.csv
        Push-Location (New-Item other -ItemType Directory)
        try {
            (Invoke-RadioProvisioning ../site.csv -JournalPath site.journal -Confirm:$false).Status | Should -Be 'Changed'
            (Import-RadioManifest ../site.csv | Get-RadioInfo).Identity | Should -Be '8100A000'
            Get-RadioPort | Close-RadioPort
            (Invoke-RadioProvisioning -Rollback -JournalPath site.journal -Confirm:$false).Status | Should -Be 'Changed'
            Select-String w0rd site.journal | Should -BeNullOrEmpty
        }
        finally {
            Pop-Location
            $env:RADIOTOOLS_TEST_PFX = $null
        }
    }
}

Describe 'A proxy in front of a WebSocket' {
    BeforeAll {
        # Wants a certificate of the root's, accepts the WebSocket, and closes it with code 1008 at the first request.
        $serve = {
            param($Listener, $Folder)
            $ErrorActionPreference = 'Stop'
            $options = [Net.Security.SslServerAuthenticationOptions]@{
                ServerCertificate         = [Security.Cryptography.X509Certificates.X509Certificate2]::CreateFromPemFile(
                    "$Folder/server.crt", "$Folder/server.key")
                ClientCertificateRequired = $true
                CertificateChainPolicy    = @{ TrustMode = 'CustomRootTrust'; RevocationMode = 'NoCheck' }
            }
            $options.CertificateChainPolicy.CustomTrustStore.ImportFromPemFile("$Folder/root.crt")

            # A client that was hung up on connects again.
            do {
                $stream = [Net.Security.SslStream]::new($Listener.AcceptTcpClient().GetStream())
                try { $stream.AuthenticateAsServer($options); break } catch { $stream.Dispose() }
            } while ($Listener.Server.IsBound)

            try {
                $reader = [IO.StreamReader]::new($stream)
                while ($line = $reader.ReadLine()) { if ($line -match 'Key: (.*)') { $key = $Matches[1] } }
                $hash = [Security.Cryptography.SHA1]::HashData([byte[]] [char[]] "${key}258EAFA5-E914-47DA-95CA-C5AB0DC85B11")
                $accept = "Sec-WebSocket-Accept: $([Convert]::ToBase64String($hash))"
                $stream.Write([byte[]] [char[]] "HTTP/1.1 101 OK`r`nUpgrade: websocket`r`nConnection: Upgrade`r`n$accept`r`n`r`n")
                $null = $stream.Read([byte[]]::new(4096), 0, 4096)
                $stream.Write([byte[]] (0x88, 8, 3, 0xF0 + [char[]] 'denied'))
                $null = $stream.ReadByte()
            }
            finally { $stream.Dispose() }
        }
    }

    BeforeEach {
        $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
        $listener.Start()
        $proxy = Start-Runspace $serve @($listener, "$TestDrive")
        $url = "wss://$($listener.LocalEndpoint)/ws"
    }

    AfterEach {
        Reset-Radio
        $listener.Stop()
        $proxy.Shell.Dispose()
    }

    It 'says that it wants a client certificate' {
        { Open-RadioPort $url @trust } | Should -Throw '*asked for a client certificate*' @denied
    }

    It 'refuses that of a stranger' {
        { Open-RadioPort $url @trust -ClientCertificate stranger.crt } | Should -Throw '*refused*CN=stranger*' @denied
    }

    It 'takes ours, and its close code and words are passed on' {
        $failure = { Open-RadioPort $url @login | Get-RadioInfo } | Should -Throw "*1008*'denied'*" -PassThru
        "$failure" | Should -Not -Match 'cable'
    }
}

Describe 'Before anything is connected' {
    It 'refuses <Words>' -ForEach @(
        @{ Words = 'no such file'; Given = @{ CaCertificatePath = 'none.crt' } }
        @{ Words = 'no certificate'; Given = @{ CaCertificatePath = 'root.key' } }
        @{ Words = 'ClientCertificatePassword'; Given = @{ ClientCertificate = 'client.pfx' } }
        @{ Words = "this certificate's"; Given = @{ ClientCertificate = 'client.crt'; ClientKeyPath = 'old.key' } }
        @{ Words = 'is encrypted. Give its'; Given = @{ ClientCertificate = 'client.crt'; ClientKeyPath = 'locked.key' } }
        @{ Words = 'openssl pkcs8'; Given = @{ ClientCertificate = 'client.crt'; ClientKeyPath = 'legacy.key' } }
        @{ Words = 'not its text'; Given = @{ ClientCertificate = '-----BEGIN PRIVATE KEY-----' } }
        @{ Words = 'one of the two'; Given = @{ CaCertificatePath = 'root.crt'; CertificateThumbprint = 'A' * 40 } }
    ) {
        { Open-RadioPort "wss://127.0.0.1:$(Get-FreePort)" @Given } | Should -Throw "*$Words*" -ErrorId 'InvalidArgument,*'
    }

    It 'refuses MQTT over WebSocket as <_>' -ForEach 'wss://{0}?gateway=a', 'mqtt://{0}/mqtt', 'mqtt+ws://{0}' {
        { Open-RadioPort ($_ -f "127.0.0.1:$(Get-FreePort)") } | Should -Throw '*MQTT over WebSocket is not supported*'
    }
}

Describe 'A WebSocket whose path is /mqtt' {
    It 'reaches a daemon' {
        $daemon = Start-RadioSimulator dpa -WebSocket 0
        (Open-RadioPort "$($daemon.Endpoint)/mqtt" | Get-RadioInfo).Identity | Should -Be '8100A000'
    }

    It 'is refused where the server speaks MQTT' {
        $place = "127.0.0.1:$(Get-FreePort)"
        $listener = [Net.HttpListener]::new()
        $listener.Prefixes.Add("http://$place/")
        $listener.Start()
        $server = [powershell]::Create().AddScript('$args[0].GetContext().AcceptWebSocketAsync("mqtt").Wait()')
        $null = $server.AddArgument($listener).BeginInvoke()
        try { { Open-RadioPort "ws://$place/mqtt" } | Should -Throw '*leads to a broker*MQTT over WebSocket is not supported*' }
        finally {
            $listener.Close()
            $server.Dispose()
        }
    }
}
