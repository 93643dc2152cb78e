using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace MemberValidator.Imports.Columns;

/// <summary>What the text above a column says about it, in the words of address books and newsletter services.</summary>
internal readonly partial record struct Heading(string Folded)
{
    private static readonly FrozenSet<string> Emails = Words.Set("""
        email emails mail emailaddress emailaddresses mailaddress emailaddr emailid email1 email1value email1address emailaddress1
        primaryemail primaryemailaddress mainemail emailprimary emailadresse emailadressen mailadresse emailadres mailadres adresseemail
        adressemail adressedemessagerie adresseelectronique adressecourriel courriel mel correo correoe correoelectronico
        direcciondecorreo direcciondecorreoelectronico direcciondeemail indirizzoemail postaelettronica indirizzopostaelettronica
        indirizzodipostaelettronica enderecodeemail correioeletronico correioelectronico epost epostadress epostadresse mejl sahkoposti
        sahkopostiosoite adresemail emailovaadresa emailcim adresadeemail eposta epostaadresi почта электроннаяпочта
        """);

    private static readonly FrozenSet<string> FirstNames = Words.Set("""
        firstname first fname givenname given givennames forename forenames firstnames christianname namefirst vorname prenom prenoms
        nombredepila primernombre primeironome nomeproprio voornaam fornamn fornavn etunimi imie krestnijmeno keresztnev prenume имя ονομα
        """);

    private static readonly FrozenSet<string> LastNames = Words.Set("""
        lastname last lname surname familyname namelast nachname familienname zuname nomdefamille apellido apellidos primerapellido cognome
        cognoms sobrenome apelido ultimonome achternaam familienaam efternamn etternavn efternavn sukunimi nazwisko prijmeni priezvisko
        vezeteknev numedefamilie soyad soyadi фамилия επωνυμο
        """);

    private static readonly FrozenSet<string> FullNames = Words.Set("""
        fullname displayname nameandsurname firstandlastname vollstandigername vollername vorundnachname anzeigename nomcomplet nometprenom
        prenometnom nombrecompleto nombreyapellido nombreyapellidos nomecompleto nomeecognome volledigenaam fullstandigtnamn imieinazwisko
        jmenoaprijmeni adsoyad фио
        """);

    // The whole name when alone, but the other half beside a first or a last name: Vorname and Name, Nombre and Apellidos.
    private static readonly FrozenSet<string> BareNames =
        Words.Set("name names nom nombre nombres nome naam namn navn nimi jmeno meno nev nume");

    private static readonly string[] MailParts = Words.List("mail correo courriel epost messagerie elettronica sahkoposti");

    private static readonly string[] OtherPeople = Words.List("""
        refer owner manager parent spouse partner assistant sender from invit createdby modifiedby updatedby addedby agent emergency
        guardian salesrep replyto
        """);

    private static readonly string[] SpareAddresses = Words.List("2 3 4 second alt backup other old previous recovery display billing");

    public static Heading Of(string text) => new(Words.Fold(text));

    public bool IsEmail => Emails.Contains(Core);

    public bool MentionsEmail => Folded.HasAny(MailParts);

    public bool IsSomeoneElses => Folded.HasAny(OtherPeople);

    public bool IsSpare => Folded.HasAny(SpareAddresses);

    public bool IsFirstName => FirstNames.Contains(Core);

    public bool IsLastName => LastNames.Contains(Core);

    public bool IsFullName => FullNames.Contains(Core);

    public bool IsBareName => BareNames.Contains(Core);

    public bool IsName => IsFirstName || IsLastName || IsFullName || IsBareName;

    public bool NamesOptOuts => StatusHeadings.Classify(this).Kind == StatusKind.OptOut;

    /// <summary>Without the words that forms and services put around a field's name.</summary>
    public string Core => Wrapped().Match(Folded).Groups["core"].Value;

    [GeneratedRegex(
        "^(?:your|contact|subscriber|customer|member|recipient|attendee|person|ihre?|votre)?(?<core>.*?)(?:required|optional)?$")]
    private static partial Regex Wrapped();
}
