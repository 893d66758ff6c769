BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A file on the card' {
    BeforeEach {
        $port = Open-RadioPort sim://avisaro
        $path = "$TestDrive/$(New-Guid).bin"
    }
    AfterEach { Reset-Radio }

    It 'is made from a file, text or a pipeline' {
        Set-Content $path "a+++b`r`n>" -NoNewline
        ($port | Send-AvisaroData -Path $path -RemotePath a.bin).BytesSent | Should -Be 8
        $null = Send-AvisaroData -Text hallo -RemotePath b.txt
        $null = 104, 105 | Send-AvisaroData -RemotePath c.txt
        Send-AvisaroData -Text hallo -RemotePath d.txt -WhatIf
        Get-Content (Receive-AvisaroData -RemotePath a.bin -Path "$path.back") -Raw | Should -Be "a+++b`r`n>"
        'b.txt', 'c.txt' | ForEach-Object { (Receive-AvisaroData -RemotePath $_).Text } | Should -Be hallo, hi
        { Receive-AvisaroData -RemotePath d.txt } | Should -Throw '*ERR_FR_NO_FILE*'
        { Send-AvisaroData -Text again -RemotePath b.txt } | Should -Throw '*ERR_FR_EXIST*'
    }

    It 'does not replace a local file when its download is cut' {
        $null = Send-AvisaroData -Text ('x' * 9000) -RemotePath a.bin
        Set-Content $path good
        Set-RadioSimulator -Value @{ Disk = $false } -AfterMs 5000
        { Receive-AvisaroData -RemotePath a.bin -Path $path } | Should -Throw '*broke off*Nothing was written*'
        Get-Content $path | Should -Be good
    }

    It 'is safe from a raw sector write' {
        { Send-AvisaroCommand 'ws 0' -Force } | Should -Throw -ErrorId Unsupported*
        (Get-RadioSimulator).Requests | Should -Be 0
    }
}

Describe 'Receive-AvisaroData -Path' {
    BeforeEach {
        $port = Open-RadioPort sim://avisaro
        $path = "$TestDrive/$(New-Guid).bin"
    }
    AfterEach { Reset-Radio }

    It 'replaces the file with every byte as it came, and gives the file' {
        Set-Content $path ('old' * 5000)
        $bytes = [byte[]] ((0..255) * 12)
        $file = Send-AvisaroData 101 $bytes | Receive-AvisaroData -Path $path -Count $bytes.Length
        $file | Should -BeOfType IO.FileInfo
        [Convert]::ToHexString([IO.File]::ReadAllBytes($file)) | Should -Be ([Convert]::ToHexString($bytes))
    }

    It 'gives an empty file for a peer that sent nothing' {
        (Receive-AvisaroData 101 $path -TimeoutMs 200).Length | Should -Be 0
    }

    It 'leaves an older file alone when the module refuses' {
        Set-Content $path old
        { Receive-AvisaroData 150 -Path $path -TimeoutMs 200 -ErrorAction Stop } |
            Should -Throw -ErrorId DeviceRejected* -ExpectedMessage '*Nothing was written to*'
        Get-Content $path | Should -Be old
    }

    It 'leaves the data in the module when the file cannot be written' {
        $null = Send-AvisaroData 101 -Text hallo
        { Receive-AvisaroData 101 -Path "$TestDrive/missing/a.bin" -ErrorAction Stop } |
            Should -Throw '*its folder does not exist*'
        (Receive-AvisaroData 101 -Count 5).Text | Should -Be hallo
    }

    It 'names a full disk, and leaves the port usable' -Skip:(-not $IsLinux) {
        { Send-AvisaroData 101 -Text ('x' * 500) | Receive-AvisaroData -Path /dev/full -ErrorAction Stop } |
            Should -Throw 'Cannot write /dev/full*'
        (Send-AvisaroCommand 'ECHO again').Text | Should -Be again
    }

    It 'does not let a second stream overwrite the first' {
        $sent = Send-AvisaroData 101 -Text hallo
        $null = $sent, $sent |
            Receive-AvisaroData -Path $path -Count 5 -ErrorVariable refused -ErrorAction SilentlyContinue
        "$refused" | Should -BeLike 'A file holds one stream*'
        Get-Content $path | Should -Be hallo
    }

    It 'keeps what had come at Ctrl+C' {
        $null = Send-AvisaroData 101 -Text ('x' * 500)
        $run = Start-Runspace { param($Port, $Path) $Port | Receive-AvisaroData 101 $Path -Wait } $port, $path
        Wait-Until { (Get-Item $path -ErrorAction Ignore).Length -eq 500 }
        $run.Shell.Stop()
        $run.Shell.Dispose()
        Get-Content $path | Should -Be ('x' * 500)
        (Send-AvisaroCommand 'ECHO again').Text | Should -Be again
    }
}
