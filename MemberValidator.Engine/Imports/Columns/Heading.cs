using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace MemberValidator.Imports.Columns;

/// <summary>What the text above a column says about it, in the words of address books and newsletter services.</summary>
internal readonly partial record struct Heading(string Folded, string BeforeBrackets)
{
    private static readonly FrozenSet<string> Emails = Words.Set("""
        email emails mail emailaddress emailaddresses mailaddress emailaddr emailid email1 email1value email1address emailaddress1
        primaryemail primaryemailaddress mainemail emailprimary emailadresse emailadressen mailadresse emailadres mailadres adresseemail
        adressemail adressedemessagerie adresseelectronique adressecourriel courriel mel correo correoe correoelectronico
        direcciondecorreo direcciondecorreoelectronico direcciondeemail indirizzoemail postaelettronica indirizzopostaelettronica
        indirizzodipostaelettronica enderecodeemail correioeletronico correioelectronico epost epostadress epostadresse mejl sahkoposti
        sahkopostiosoite adresemail emailovaadresa emailcim adresadeemail eposta epostaadresi почта электроннаяпочта
        адресэлектроннойпочты електроннапошта имейл ηλεκτρονικοταχυδρομειο elpastas epasts netfang ebost surel alamatemail メール メールアドレス
        邮箱 电子邮箱 电子邮件 電子郵件 電郵 이메일 البريدالإلكتروني אימייל דואל อีเมล ईमेल
        """);

    private static readonly FrozenSet<string> FirstNames = Words.Set("""
        firstname first fname givenname given givennames forename forenames firstnames christianname namefirst vorname prenom prenoms
        nombredepila primernombre primeironome nomeproprio voornaam fornamn fornavn etunimi imie krestnijmeno keresztnev prenume имя ονομα
        імя eesnimi vardas vards ime namadepan 名 名字 الاسمالأول שםפרטי
        """);

    private static readonly FrozenSet<string> LastNames = Words.Set("""
        lastname last lname surname familyname namelast nachname familienname zuname nomdefamille apellido apellidos primerapellido cognome
        cognoms sobrenome apelido ultimonome achternaam familienaam efternamn etternavn efternavn sukunimi nazwisko prijmeni priezvisko
        vezeteknev numedefamilie soyad soyadi фамилия επωνυμο прізвище perekonnanimi pavarde uzvards prezime priimek
        namabelakang 姓 姓氏 اسمالعائلة שםמשפחה
        """);

    private static readonly FrozenSet<string> FullNames = Words.Set("""
        fullname displayname nameandsurname firstandlastname vollstandigername vollername vorundnachname anzeigename nomcomplet nometprenom
        prenometnom nombrecompleto nombreyapellido nombreyapellidos nomecompleto nomeecognome volledigenaam fullstandigtnamn imieinazwisko
        jmenoaprijmeni adsoyad adisoyadi фио namalengkap họvàtên ονοματεπωνυμο 姓名 氏名 名前 お名前 성명
        """);

    // The whole name when alone, but the other half beside a first or a last name: Vorname and Name, Nombre and Apellidos.
    private static readonly FrozenSet<string> BareNames =
        Words.Set("name names nom nombre nombres nome naam namn navn nimi jmeno meno nev nume nama isim nafn 이름 الاسم שם ชื่อ नाम");

    private static readonly string[] MailParts = Words.List("mail correo courriel epost messagerie elettronica sahkoposti");

    private static readonly string[] OtherPeople = Words.List("""
        refer owner manager parent spouse partner assistant sender from invit createdby modifiedby updatedby addedby agent emergency
        guardian salesrep replyto
        """);

    private static readonly string[] SpareAddresses = Words.List("2 3 4 second alt backup other old previous recovery display billing");

    private static readonly string[] Deliveries = Words.List("shipping delivery liefer livraison envio");

    private static readonly string[] Things = Words.List("company organi business firma product item event child pet team");

    public static Heading Of(string text) => new(Words.Fold(text), Words.Fold(text.Split('(', '[')[0]));

    public bool IsEmail => Emails.Contains(Core);

    public bool MentionsEmail => Folded.HasAny(MailParts);

    public bool IsSomeoneElses => Folded.HasAny(OtherPeople);

    public bool IsSpare => Folded.HasAny(SpareAddresses);

    public bool IsFirstName => FirstNames.Contains(NameCore);

    public bool IsLastName => LastNames.Contains(NameCore);

    public bool IsFullName => FullNames.Contains(NameCore);

    public bool IsBareName => BareNames.Contains(NameCore);

    public bool IsName => IsFirstName || IsLastName || IsFullName || IsBareName;

    /// <summary>Turkish for a first name, but only beside "Soyad": in English it is an advertisement.</summary>
    public bool IsTurkishFirstName => Core is "ad" or "adi" or "adiniz";

    /// <summary>
    /// Ranks columns of names, lowest first: a plain name, then a billing name, then a shipping name, which may be someone else's.
    /// </summary>
    public int Distance => Folded.HasAny(Deliveries) ? 2 : NameCore == Core ? 0 : 1;

    /// <summary>Without the words that forms and services put around a field's name.</summary>
    public string Core => Wrapped().Match(Folded).Groups["core"].Value;

    /// <summary>Also without a shop's "Billing", or a remark in brackets such as "(as on your passport)".</summary>
    private string NameCore => OfAnOrder().Replace(Core, "") is var core && (IsNameWord(core) || IsSomeoneElses || IsOfAThing)
        ? core
        : Wrapped().Match(BeforeBrackets).Groups["core"].Value;

    private bool IsOfAThing => Folded.HasAny(Things);

    private static bool IsNameWord(string core) =>
        FirstNames.Contains(core) || LastNames.Contains(core) || FullNames.Contains(core) || BareNames.Contains(core);

    [GeneratedRegex("^(?:billing|shipping|delivery|buyer|donor|guest|participant|user(?=first|last))(?:address)?|(?:billing|shipping)$")]
    private static partial Regex OfAnOrder();

    [GeneratedRegex(
        "^(?:(?:whatis|whats)?your|contact|subscriber|customer|member|recipient|attendee|person|ihre?|votre)?"
        + "(?<core>.*?)(?:required|optional)?$")]
    private static partial Regex Wrapped();
}
