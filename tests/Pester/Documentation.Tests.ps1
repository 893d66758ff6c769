BeforeDiscovery {
    Import-Module "$PSScriptRoot/../../RadioTools.psd1"
    $cmdlets = (Get-Command -Module RadioTools).Name

    # A block that needs real hardware or another machine is marked as pwsh instead of powershell.
    $pages = Get-Item "$PSScriptRoot/../../README.md", "$PSScriptRoot/../../docs/*.md" |
        Where-Object { Select-String '^```powershell' $_ -Quiet } |
        ForEach-Object { @{ Name = $_.Name; Path = $_.FullName } }
}

BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Documentation' {
    BeforeEach { Push-Location (New-Item "$TestDrive/$(New-Guid)" -ItemType Directory) }
    AfterEach { Reset-Radio; Pop-Location }

    It 'describes <_> as it is, with examples that run' -ForEach $cmdlets {
        $command, $help = (Get-Command $_), (Get-Help $_ -Full)
        $common = [Management.Automation.PSCmdlet]::CommonParameters
        $real = foreach ($parameter in $command.Parameters.Values | Where-Object Name -NotIn $common) {
            $sets = $parameter.ParameterSets.Values
            $type = [Nullable]::GetUnderlyingType($parameter.ParameterType) ?? $parameter.ParameterType
            $isRequired = $sets.IsMandatory -notcontains $false
            $position = ($sets.Position | Measure-Object -Maximum).Maximum
            $isPiped = @($sets.ValueFromPipeline; $sets.ValueFromPipelineByPropertyName) -contains $true
            "$($parameter.Name) $($type.Name) $isRequired $($position -lt 0 ? 'named' : $position) $isPiped"
        }
        $described = $help.parameters.parameter | Where-Object { $_.description.Text } | ForEach-Object {
            # Where the sets differ, platyPS lists a parameter as its first YAML block has it.
            $inSets = $help.syntax.syntaxItem.parameter | Where-Object name -EQ $_.name
            $position = @($inSets.position; $_.position) -ne 'named' | Select-Object -Last 1
            "$($_.name) $($_.type.name) $($_.required) $($position ?? 'named') $($_.pipelineInput -like 'True*')"
        }
        $described | Sort-Object | Should -Be ($real | Sort-Object)

        $help.examples.example | Should -Not -BeNullOrEmpty
        foreach ($example in $help.examples.example) {
            & ([scriptblock]::Create($example.code)) | Out-String | Should -Not -Match '#ERR'
            Reset-Radio
        }
    }

    It 'runs the examples of <Name>' -ForEach $pages {
        $blocks = [regex]::Matches((Get-Content $Path -Raw), '(?s)```powershell\n(.+?)```') |
            ForEach-Object { $_.Groups[1].Value }
        $script = $blocks -join "`n" -replace '\./RadioTools\.psd1', "'$Manifest'"
        & ([scriptblock]::Create($script)) 3>$null 4>$null 6>$null | Out-String | Should -Not -BeNullOrEmpty
    }

    It 'has no example that would overwrite a site''s own sheet, or roll its journal back' {
        $writes = '(Set-Content|Export-Csv|-Rollback -JournalPath) (?!demo-)[\w-]+\.(csv|jsonl)'
        $manual = Get-Content "$Repository/README.md", "$Repository/docs/*.md", "$Repository/docs/*/*.md" -Raw
        [regex]::Matches("$manual", '(?s)```powershell\n.+?```').Value -match $writes | Should -BeNullOrEmpty
    }

    It 'passes the tests that the acceptance guide shows' {
        [regex]::Match((Get-Content "$Repository/docs/acceptance.md" -Raw), "(?s)@'\n(.+?)'@").Groups[1].Value |
            Set-Content Board.Tests.ps1
        Invoke-Pwsh -Command "Import-Module '$Manifest', '$Repository/out/Pester/Pester.psd1'
            `$result = Invoke-Pester '$PWD/Board.Tests.ps1' -PassThru -Output None
            `$result.PassedCount, `$result.FailedCount" | Should -Be 2, 0
    }

    It 'runs the demo' {
        "$(Invoke-Pwsh -File "$Repository/src/Build/Demo.ps1")" |
            Should -Match 'Dpa +8100A000.*5 Variable5 +145.*hallo.*CRC'
    }
}
