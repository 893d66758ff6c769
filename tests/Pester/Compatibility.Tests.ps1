BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'The public surface' {
    It 'has a table for every output type' {
        $views = "$Repository/src/Module/RadioTools.Format.ps1xml"
        $viewed = (Select-Xml '//View[TableControl]//TypeName' $views).Node.InnerText
        $types = (Get-Command -Module RadioTools).OutputType.Type | Where-Object Namespace -Like 'RadioTools*'
        $bare = $types | Where-Object {
            for ($type = $_; $type -and $type.FullName -notin $viewed; $type = $type.BaseType) { }
            -not $type
        }
        $bare | Should -BeNullOrEmpty
    }
}

# These files were written by version 0.1.0. They never change; a new format gets a new folder.
Describe 'Stored files of format 1' {
    AfterEach { Reset-Radio }

    It 'reads profile.<_>' -ForEach 'json', 'psd1' {
        $results = Open-RadioPort sim://wavecard | Test-RadioConfiguration "$Samples/v1/profile.$_" -IncludeEqual
        $results.Count, "$(($results | Where-Object Status -EQ Drift | Sort-Object Name).Expected)" |
            Should -Be 18, '051606304A44 0519063028B5 2500'
    }

    It 'rolls a journal back' {
        $null = Invoke-RadioProvisioning "$Samples/fleet.csv"
        $journal = Copy-Item "$Samples/v1/journal.jsonl" $TestDrive -PassThru
        $results = Invoke-RadioProvisioning -Rollback -JournalPath $journal
        $results.Changes.Count | Should -Be 7
        ($results | Where-Object Name -EQ 'Hall sensor').Changes.NewValue | Should -Be 7
    }

    It 'restores a backup of DPA <_>' -ForEach '2.20', '4.16' {
        $null = Open-RadioPort "sim://dpa?version=$_&nodes=0" |
            Restore-DpaNetwork "$Samples/v1/dpa-$($_.Replace('.', '')).iqrfbkp" -Confirm:$false
        (Get-DpaNode).Node | Should -Be (1..5)
    }

    It 'imports the <Name> trace' -ForEach @(
        @{ Name = 'dpa'; Summary = '24 °C' }, @{ Name = 'wavecard'; Summary = 'RadioAddress=011804C00001' }
        @{ Name = 'nivis'; Summary = 'id 128: 1=7.5, 16=True' }
        @{ Name = 'avisaro'; Summary = 'handle 101, 5 byte(s)' }
    ) {
        (Import-RadioTrace "$Samples/v1/$Name.pcapng").Summary | Should -Contain $Summary
    }
}

Describe 'Installing' -Skip:(-not $IsLinux) {
    BeforeAll {
        $readme = Get-Content "$Repository/README.md" -Raw
        $examples = [regex]::Matches($readme, '(?s)```powershell\n(.+?)```') | ForEach-Object { $_.Groups[1].Value }
        $examples -replace '\./RadioTools\.psd1', 'RadioTools' | Set-Content "$TestDrive/examples.ps1"

        # Only the new home and PowerShell's own modules are in reach, so there is no Pester but the shipped one.
        $job = {
            param($Examples, $Samples)
            $ErrorActionPreference = 'Stop'
            $env:PSModulePath = "$env:XDG_DATA_HOME/powershell/Modules:$PSHOME/Modules"
            Set-Location $HOME
            $checks = . $Examples | Where-Object { $_ -is [RadioTools.Cmdlets.RadioAcceptanceResult] }
            (Get-Module RadioTools).Path
            (Invoke-RadioProvisioning $Samples/fleet.csv).Status
            (Get-Help Send-DpaRequest).Synopsis
            $checks[0].Result
            "failed: $(@($checks | Where-Object Passed -EQ $false).Count), files: $(Test-Path card.xml, site.html)"
            "topics: $(@(Get-Help about_RadioTools_*).Count), build: $((Get-Command Open-RadioPort).DLL)"
        }
        $realHome = $env:HOME, $env:XDG_DATA_HOME
    }
    BeforeEach {
        $env:HOME = "$TestDrive/$(New-Guid)"
        $env:XDG_DATA_HOME = New-Item "$env:HOME/.local/share" -ItemType Directory
    }
    AfterEach { $env:HOME, $env:XDG_DATA_HOME = $realHome }

    It 'runs the main job and the README from <_>, outside the checkout' -ForEach 'the package', 'an install' {
        $fromPackage = "& $Repository/src/Build/Package.ps1
            Register-PSResourceRepository Built $Repository/artifacts/feed -Trusted
            Install-PSResource RadioTools -Repository Built -Scope CurrentUser"
        $install = $_ -eq 'an install' ? "& $Repository/src/Build/Package.ps1 -Install" : $fromPackage
        $null = Invoke-Pwsh -Command $install
        $seen = Invoke-Pwsh -Command "& { $job } '$TestDrive/examples.ps1' '$Samples'"
        "$($seen | Select-Object -SkipLast 2)" |
            Should -BeLike "$env:XDG_DATA_HOME/* Changed Changed Changed Sends a DPA request* Passed"
        $seen[-2] | Should -Be 'failed: 0, files: True True'
        $build = (Get-Command Open-RadioPort).DLL | Split-Path | Split-Path -Leaf
        $seen[-1] | Should -BeLike "topics: $((Get-Item "$Repository/docs/*.md").Count), build: */$build/*"
        "$(Split-Path $seen[0])/Pester/LICENSE" | Should -FileContentMatch 'Apache'
        Get-ChildItem $env:XDG_DATA_HOME -Recurse -Filter MQTTnet.dll |
            ForEach-Object { Test-Path "$($_.Directory)/LICENSE" } | Select-Object -Unique | Should -Be $true
    }

    It 'says what to run when it is not built' {
        $clone = New-Item "$TestDrive/clone/src" -ItemType Directory
        Copy-Item "$Repository/src/Module" $clone -Recurse
        Copy-Item $Manifest $clone.Parent
        Invoke-Pwsh -Command "try { Import-Module $TestDrive/clone/RadioTools.psd1 } catch { `"`$_`" }" |
            Should -BeLike '*not built yet*build.ps1'
    }

    It 'runs the net472 build under Mono' -Skip:(-not (Get-Command mono -ErrorAction Ignore)) {
        mono "$Repository/artifacts/bin/RadioTools.Smoke/release/RadioTools.Smoke.exe" | Should -Be @(
            'dpa: TR-72D', 'wavecard: Wavecard', 'nivis-modem: ARM7', 'nivis-board: Sensor board'
            'avisaro: Avisaro 2.0', 'hart: Gateway of type F981'
            'frc: 239', 'trace: 8', 'tcp: 1100', 'json: 5', 'ws: TR-72D', 'mqtt: Unsupported')
    }
}
