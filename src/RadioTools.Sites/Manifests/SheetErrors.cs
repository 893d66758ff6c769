using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>A cell that means nothing for certain, whatever its column.</summary>
/// <param name="Cause">Continues "Cell D2", and ends with the remedy.</param>
internal sealed record UnusableCell(string Cause);

/// <summary>What a spreadsheet shows for a formula that failed. A CSV file holds it as text, in the user's language.</summary>
internal static class SheetErrors
{
    private const int Longest = 24;

    /// <summary>"Not available" has no mark at its end in most languages.</summary>
    private const string Unmarked =
        "N/A NV N/D N/B N/DISP I/T YOK PUUTTUU HIÁNYZIK NENÍ_K_DISPOZICI NEDOSTUPNÝ NEDOSTUPNÉ SAKNAS Н/Д Δ/Υ "
        + "GETTING_DATA DATEN_ABRUFEN";

    /// <summary>These end in ! or ?. A line has a language or two.</summary>
    private const string Marked =
        "DIV/0 NAME NULL NUM REF VALUE SPILL CALC FIELD BLOCKED CONNECT BUSY UNKNOWN ERROR EXTERNAL PYTHON TIMEOUT "
        + "WERT BEZUG ZAHL ÜBERLAUF KALK FELD "
        + "VALEUR NOM NOMBRE NUL EPARS PROPAGATION "
        + "HODNOTA ODKAZ NÁZEV ČÍSLO DĚLENÍ_NULOU PŘESAH NÁZOV DELENIENULOU NEPLATNÝ "
        + "VALOR NULO NÚM NOME DESBORDAMIENTO VALORE RIF NULLO "
        + "WAARDE VERW NAAM GETAL DEEL/0 LEEG OVERLOPEN "
        + "ARG ADR NAZWA LICZBA DZIEL/0 ZERO "
        + "VÄRDEFEL REFERENS NAMN OGILTIGT DIVISION/0 SKÄRNING VÆRDI VERDI REFERENCE NAVN "
        + "ARVO VIITTAUS NIMI LUKU JAKO/0 TYHJÄ "
        + "ÉRTÉK HIV NÉV SZÁM ZÉRÓOSZTÓ NULLA "
        + "DEĞER BAŞV AD SAYI SAYI/0 BOŞ "
        + "ЗНАЧ ЗНАЧЕН ССЫЛКА ССЫЛ ИМЯ ЧИСЛО ДЕЛ/0 ПУСТО ΤΙΜΗ ΑΝΑΦ ΟΝΟΜΑ ΑΡΙΘ ΔΙΑΙΡ./0 ΚΕΝΟ";

    /// <summary>LibreOffice numbers its own errors, as in Err:502.</summary>
    private const string Numbered =
        @"^(Err|Error|Errore|Erro|Erreur|Fehler|Fout|Chyba|Błąd|Hiba|Fel|Fejl|Feil|Virhe|Hata|Ошибка)\s?:\s?[57]\d\d$";

    public static UnusableCell Showing(string error) =>
        new($"shows the error {Values.Shorten(error)}. Mend its formula, or clear it.");

    public static UnusableCell? In(string text) => text.Length <= Longest && IsError(text) ? Showing(text) : null;

    private static bool IsError(string text)
    {
        if (text is not ['#', .. var rest])
        {
            return text is [.., ':' or ' ', _, _, _] && Regex.IsMatch(text, Numbered);
        }

        var word = rest.Trim('¡', '¿', '!', '?', ';');
        var isMarked = word.Length < rest.Length;
        var isTooWide = rest.Length > 2 && rest.All(letter => letter == '#');
        return isTooWide || Has(Unmarked, word) || (isMarked && Has(Marked, word));
    }

    private static bool Has(string words, string word) => !word.Contains(' ') && $" {words} ".Contains($" {word} ");
}
