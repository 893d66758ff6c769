BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'RadioTools.Sites' {
    It 'is not loaded by the import and a first request, and yet its types are known by name' {
        $built = [RadioTools.RadioHealthResult].Assembly
        $names = @($built.GetExportedTypes().FullName)
        $script = {
            param($Manifest, $Names)
            Import-Module $Manifest
            $null = Open-RadioPort sim://dpa | Send-DpaRequest 0 OS Read
            [AppDomain]::CurrentDomain.GetAssemblies().GetName().Name -contains 'RadioTools.Sites'

            # The first name loads the assembly, so only it shows that PowerShell follows a forwarder.
            ($Names -split ',' | Select-Object -First 1 | ForEach-Object { $_ -as [type] }).FullName
            $cmdlets = (Get-Command Open-RadioPort).ImplementingType.Assembly
            $Names -split ',' | Where-Object { -not $cmdlets.GetType($_) }
        }
        Invoke-Pwsh -Command "& { $script } '$Manifest' '$($names -join ',')'" | Should -Be 'False', $names[0]
    }
}

Describe 'RadioTools.Captures' {
    It 'is loaded by the first foreign log, and not by the import, a request or a pcapng trace' {
        $script = {
            param($Manifest, $Folder)
            function Test-Loaded { [AppDomain]::CurrentDomain.GetAssemblies().GetName().Name -contains 'RadioTools.Captures' }
            Import-Module $Manifest
            $port = Open-RadioPort sim://dpa -TracePath $Folder/own.pcapng
            $null = $port | Send-DpaRequest 0 OS Read
            Close-RadioPort $port
            $lines = Import-RadioTrace $Folder/own.pcapng |
                ForEach-Object { ($_.Direction -eq 'Sent' ? 'TX ' : 'RX ') + [BitConverter]::ToString($_.Bytes) }
            Test-Loaded

            Set-Content $Folder/foreign.log $lines
            (Open-RadioPort replay://$Folder/foreign.log | Send-DpaRequest 0 OS Read).ModuleId
            Test-Loaded
        }
        Invoke-Pwsh -Command "& { $script } '$Manifest' '$TestDrive'" | Should -Be 'False', '8100A000', 'True'
    }
}

Describe 'Right after the import' {
    It 'every public type is known by name' {
        $ofEach = [RadioTools.RadioException], [RadioTools.RadioPort], [RadioTools.RadioSetting],
            (Get-Command Start-RadioSimulator).OutputType[0].Type, (Get-Command Open-RadioPort).ImplementingType
        Set-Content "$TestDrive/types.txt" $ofEach.Assembly.GetExportedTypes().FullName
        $script = {
            param($Manifest, $List)
            $names = Get-Content $List
            Import-Module $Manifest
            [RadioTools.RadioException].Name
            $names | Where-Object { -not ($_ -as [type]) }
        }
        Invoke-Pwsh -Command "& { $script } '$Manifest' '$TestDrive/types.txt'" | Should -Be 'RadioException'
    }
}

# The loader keeps its errors to itself, so only a slow start would show one.
Describe 'The warm-up' {
    It 'gets an answer from each kind of simulator, and leaves no port or simulator behind' {
        Reset-Radio
        $warmUp = (Get-Command Open-RadioPort).ImplementingType.Assembly.GetType('RadioTools.Cmdlets.WarmUp')
        $answers = $warmUp.GetMethod('Run').Invoke($null, $null)
        $answers.Protocol | Should -Be 'Dpa', 'Wavecard', 'Nivis', 'Nivis', 'Avisaro'
        $answers.Port.State | Select-Object -Unique | Should -Be Closed
        @(Get-RadioPort; Get-RadioSimulator) | Should -BeNullOrEmpty
    }
}
