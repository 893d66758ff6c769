BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'The manual' {
    BeforeAll { $pages = (Get-Item "$Repository/docs/*.md").BaseName }

    It 'has each page in the table of the README' {
        $readme = Get-Content "$Repository/README.md" -Raw
        $pages | Where-Object { -not $readme.Contains("(docs/$_.md)") } | Should -BeNullOrEmpty
    }

    It 'has a topic for each page, and one for the README' {
        $expected = @('about_RadioTools') + ($pages -replace '-', '_' -replace '^', 'about_RadioTools_')
        (Get-Help about_RadioTools*).Name | Sort-Object | Should -Be ($expected | Sort-Object)
    }

    It 'shows a topic as plain text, with its code and with topics for links' {
        $text = Get-Help about_RadioTools_Getting_Started | Out-String -Width 200
        $text | Should -Match '(?m)^ +\$port = Open-RadioPort sim://dpa\r?$'
        $text | Should -Match 'about_RadioTools_Simulators'
        $text | Should -Not -Match '```|\]\(|\|---'
    }
}
