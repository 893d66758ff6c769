# The Nivis and Avisaro examples that release 0.2.0 added.
New-Recording nivis-full-api 'nivis-modem?api=Full' { Get-RadioInfo | Show Api, Identity }
New-Recording nivis-firmware nivis-modem { Send-NivisCommand FirmwareVersion | Show Value }
New-Recording nivis-no-value nivis-modem { Set-NivisChannel 1 ([double]::NaN) -PassThru | Show Attribute, Value }
New-Recording nivis-spi 'nivis-modem?interface=Spi' {
    Send-NivisCommand MaxSpiSpeed | Show Value
    Send-NivisCommand UpdateSpiSpeed 250 | Show Kind
    Send-NivisCommand UpdatePollingFrequency 1000 | Show Kind
}
New-Recording avisaro-listen avisaro { Open-AvisaroSocket -Listen -LocalPort 24872 | Show Handle }
New-Recording avisaro-udp avisaro { Open-AvisaroSocket 127.0.0.1 24873 -Udp -LocalPort 24873 | Show Handle }
New-Recording avisaro-connect avisaro {
    Use-Simulator { ($script:server = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 24874)).Start() }
    try { Open-AvisaroSocket 127.0.0.1 24874 | Send-AvisaroData -Text hallo | Show BytesSent }
    finally { Use-Simulator { $script:server.Stop() } }
}
New-Recording avisaro-to-file avisaro {
    Send-AvisaroData 101 '00 FF 7E' | Receive-AvisaroData -Path reply.bin | Out-Null
    "Bytes=$(Get-Content reply.bin -AsByteStream)"
}
New-Recording avisaro-from-file avisaro {
    Set-Content note.txt "hallo`n" -NoNewline
    Send-AvisaroData 101 -Path note.txt | Show BytesSent
}
New-Recording avisaro-lines avisaro { 'one', 'two' | Send-AvisaroData 101 -AsLines | Show BytesSent }
New-Recording avisaro-directory avisaro { "Text=$((Send-AvisaroCommand DIR).Text.Trim())" }
