# platyPS 0.14 makes a cmdlet's syntax from the page's YAML blocks, as our own builder does. platyPS 1.0 makes it from
# the SYNTAX section. Both must therefore say what the cmdlet says.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $folder = "$Repository/docs/en-US"
    $commands = Get-Command -Module RadioTools
    $pages = @{}
    foreach ($name in $commands.Name) { $pages[$name] = [IO.File]::ReadAllText("$folder/$name.md").Replace("`r", '') }

    function Get-Section([string] $Page, [string] $Heading) {
        [regex]::Match($Page, "(?ms)^## $Heading\n(.*?)(?=^## |\z)").Groups[1].Value
    }

    function Get-Capture([string] $Text, [string] $Pattern) {
        foreach ($match in [regex]::Matches($Text, $Pattern, 'Multiline')) { $match.Groups[1].Value }
    }

    function Get-OwnParameter($Set) {
        $Set.Parameters.Where({ $_.Name -notin [Management.Automation.PSCmdlet]::CommonParameters })
    }

    function Get-ValueType($Parameter) {
        [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    }

    function Join-Sorted([string[]] $Words) { [Array]::Sort(($Words ??= @())); $Words -join ',' }

    function Format-RealParameter($Parameter) {
        $type = Get-ValueType $Parameter
        $validated = $Parameter.Attributes.Where({ $_ -is [ValidateSet] })
        $choices = $type.IsEnum ? $type.GetEnumNames() : $validated.ValidValues
        @(
            $Parameter.Name, $type.Name, $Parameter.IsMandatory
            $Parameter.Position -lt 0 ? 'named' : $Parameter.Position
            $Parameter.ValueFromPipeline, $Parameter.ValueFromPipelineByPropertyName
            $Parameter.Attributes.TypeId.Name -contains 'SupportsWildcardsAttribute'
            Join-Sorted $Parameter.Aliases
            Join-Sorted $choices
        ) -join ' '
    }

    function Format-HelpParameter($Parameter) {
        @(
            $Parameter.name, $Parameter.type.name, $Parameter.required, $Parameter.position
            ($Parameter.pipelineInput -match 'ByValue'), ($Parameter.pipelineInput -match 'ByPropertyName')
            $Parameter.globbing
            Join-Sorted ($Parameter.aliases -split ', ' -ne 'none')
            Join-Sorted $Parameter.parameterValueGroup.parameterValue
        ) -join ' '
    }

    function Format-SyntaxWord($Parameter) {
        $name = $Parameter.Position -lt 0 ? "-$($Parameter.Name)" : "[-$($Parameter.Name)]"
        $type = Get-ValueType $Parameter
        $word = $type -eq [switch] ? $name : "$name <$($type.Name)>"
        $Parameter.IsMandatory ? $word : "[$word]"
    }

    # Gives what only one side has, so that one run shows every fault.
    function Find-Difference([string] $Name, [string[]] $Real, [string[]] $Written) {
        foreach ($line in $Real) { if ($line -notin $Written) { "$Name has: $line" } }
        foreach ($line in $Written) { if ($line -notin $Real) { "$Name.md says: $line" } }
        if ($Real.Count -ne $Written.Count) { "$Name has $($Real.Count), and its page $($Written.Count)" }
    }

    function Assert-EveryPage([scriptblock] $FindFault) {
        $faults = foreach ($command in $commands) { & $FindFault $command $pages[$command.Name] }
        $faults -join "`n" | Should -BeNullOrEmpty
    }
}

Describe 'The cmdlet pages' {
    It 'give Get-Help each parameter set as it is' {
        Assert-EveryPage {
            param($Command)
            $real = foreach ($set in $Command.ParameterSets) {
                $required = Join-Sorted $set.Parameters.Where({ $_.IsMandatory }).Name
                foreach ($parameter in Get-OwnParameter $set) { "($required) $(Format-RealParameter $parameter)" }
            }
            $written = foreach ($set in (Get-Help $Command.Name).syntax.syntaxItem) {
                $required = Join-Sorted @($set.parameter).Where({ $_.required -eq 'true' }).name
                foreach ($parameter in $set.parameter) { "($required) $(Format-HelpParameter $parameter)" }
            }
            Find-Difference $Command $real $written
        }
    }

    It 'have each parameter set under SYNTAX, with its positions in order' {
        $word = '(\[?\[?-\w+\]?(?:\s+<[^>]+>\]?)?)'
        Assert-EveryPage {
            param($Command, $Page)
            $real = foreach ($set in $Command.ParameterSets) {
                $heading = $Command.ParameterSets.Count -gt 1 ? $set.Name + ($set.IsDefault ? ' (Default)' : '') : ''
                $parameters = Get-OwnParameter $set
                $positional = $parameters.Where({ $_.Position -ge 0 }) | Sort-Object Position
                $words = foreach ($parameter in $parameters) { Format-SyntaxWord $parameter }
                "$heading; $($positional.Name); $(Join-Sorted $words)"
            }
            $blocks = [regex]::Matches((Get-Section $Page SYNTAX), '(?:### (.+)\n)?```\n\S+([^`]+)```')
            $written = foreach ($block in $blocks) {
                $heading, $line = $block.Groups[1, 2].Value -replace '\s+', ' '
                "$heading; $(Get-Capture $line '\[-(\w+)\] <'); $(Join-Sorted (Get-Capture $line $word))"
            }
            Find-Difference $Command $real $written
        }
    }

    It 'have the front matter and the sections that platyPS asks for' {
        $sections = 'SYNOPSIS', 'SYNTAX', 'DESCRIPTION', 'EXAMPLES', 'PARAMETERS', 'INPUTS', 'OUTPUTS', 'NOTES'
        Assert-EveryPage {
            param($Command, $Page)
            Find-Difference $Command "$sections RELATED LINKS" "$(Get-Capture $Page '^## (.+)')"
            foreach ($line in 'Locale: en-US', 'ms.date:', 'schema: 2.0.0', "title: $Command", "# $Command") {
                if (-not $Page.Contains("`n$line`n")) { "$Command.md lacks: $line" }
            }
        }
    }

    It 'have only plain YAML values, and a default for each switch' {
        # A plain YAML value starts with no indicator, and holds no second key and no comment.
        $keys = 'Type|Parameter Sets|Aliases|Accepted values|Required|Position|Default value|Accept [a-z ]+'
        $plain = "^($keys):( (?![*&!|>%@``'`"#,\[\]{}]|[-?:]( |$))((?!:( |$)| #).)+)?$"
        Assert-EveryPage {
            param($Command, $Page)
            foreach ($block in Get-Capture $Page '```yaml\n([^`]+)```') {
                foreach ($line in $block -split '\n' -ne '' -notmatch $plain) { "$Command.md has bad YAML: $line" }
                if ($block -match '(?s)SwitchParameter.*Default value: (?!False)') { "$Command.md: a switch not False" }
            }
        }
    }

    It 'name the types that the cmdlets give' {
        Assert-EveryPage {
            param($Command, $Page)
            $written = @(Get-Capture (Get-Section $Page OUTPUTS) '^### (.+)') -ne 'None'
            Find-Difference $Command (@($Command.OutputType.ForEach('Name')) -ne 'System.Void') $written
        }
    }

    It 'link to pages that exist, and only under RELATED LINKS, since a console cannot follow a link' {
        $link = '\]\(([^)]+\.md)[^)]*\)'
        Assert-EveryPage {
            param($Command, $Page)
            $related = @(Get-Capture (Get-Section $Page 'RELATED LINKS') $link)
            if (-not $related) { "$Command.md leads nowhere" }
            foreach ($target in $related) { if (-not (Test-Path "$folder/$target")) { "$Command.md: no $target" } }
            Find-Difference $Command $related @(Get-Capture $Page $link)
            foreach ($topic in Get-Capture $Page '(about_RadioTools\w*)') {
                if (-not (Test-Path "$Repository/out/net8.0/en-US/$topic.help.txt")) { "$Command.md: no $topic" }
            }
        }
    }

    It 'number their examples, and give each a goal and one block of code' {
        Assert-EveryPage {
            param($Command, $Page)
            $number = 0
            foreach ($example in (Get-Section $Page EXAMPLES) -split '(?m)^### ' | Select-Object -Skip 1) {
                $number++
                $form = "^Example ${number}: [A-Z]\w* .+\n``````powershell\n(?s:(?!``````).)+``````(?s:(?!``````).)*$"
                if ($example -cnotmatch $form) { "$Command.md: example $number" }
            }
        }
    }

    It 'give several examples of the cmdlets that are used most' {
        $mostUsed = @(
            'Open-RadioPort', 'Find-RadioDevice', 'Test-RadioLink', 'Receive-RadioMessage'
            'Send-DpaRequest', 'Get-DpaNode', 'Get-DpaSensor', 'Add-DpaNode', 'Invoke-DpaFrc'
            'Send-WavecardFrame', 'Get-WavecardReading', 'Invoke-NivisReadData', 'Send-NivisCommand'
            'Send-AvisaroData', 'Send-AvisaroCommand', 'Open-AvisaroSocket'
            'Get-RadioConfiguration', 'Test-RadioConfiguration', 'Set-RadioConfiguration'
            'Invoke-RadioProvisioning', 'Invoke-RadioAcceptance', 'Test-RadioHealth'
        )
        $mostUsed.Where({ -not $pages[$_].Contains('### Example 3: ') }) | Should -BeNullOrEmpty
    }

    It 'are listed with their synopses on the page of the module' {
        $index = [IO.File]::ReadAllText("$folder/RadioTools.md").Replace("`r", '')
        Assert-EveryPage {
            param($Command, $Page)
            $entry = "### [$Command]($Command.md)`n$((Get-Section $Page SYNOPSIS).Trim())`n"
            if (-not $index.Contains($entry)) { "RadioTools.md lacks: $entry" }
        }
        @(Get-Capture $index '^### (.+)').Count | Should -Be $commands.Count
    }
}

Describe 'The help topics' {
    It 'end each here-string at the margin, so that their code runs when it is pasted' {
        $ends = Select-String '^\s*[''"]@' "$Repository/out/net8.0/en-US/about_*.txt"
        $ends | Should -Not -BeNullOrEmpty
        $ends.Line -match '^\s' | Should -BeNullOrEmpty
    }
}
