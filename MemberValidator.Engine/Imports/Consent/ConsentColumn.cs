using MemberValidator.Imports.Columns;

namespace MemberValidator.Imports.Consent;

/// <summary>
/// How well <see cref="Topics"/> knows a file's language, and so how much a heading that it does not know can be trusted.
/// </summary>
internal enum Language
{
    /// <summary>An unknown heading has no bearing.</summary>
    English,

    /// <summary>Any column of yes and no is asked about, unless its heading is known to be harmless.</summary>
    Western,

    /// <summary>So is a column of two words that may be a yes and a no, and the name of a section or of another sheet.</summary>
    LesserKnown,
}

/// <summary>
/// What one column says about consent. Call <see cref="Observe"/> with every cell, then <see cref="Settle"/> to decide the column's sense
/// from its heading and values, and only then <see cref="Read"/>.
/// </summary>
internal sealed class ConsentColumn(int index, string heading, ColumnSense sense, KnownColumn? known = null)
{
    // A column with more values than this holds no answers: it is names, ids or free text.
    private const int MostAnswers = 30;
    private const int LongestAnswer = 14;

    // The length of "Unsub", the shortest remark. A shorter name cannot hold one, and is not searched.
    private const int ShortestRemark = 5;

    private const CellValue Answers = CellValue.Yes | CellValue.No | CellValue.Blank;
    private const CellValue OfMail = CellValue.Subscribed | CellValue.NeverAgreed | CellValue.OptOut;

    private readonly Dictionary<string, CellValue> _values = [];
    private readonly ConsentReading _optOut = Headings.OptOutUnder(heading);
    private readonly bool _isNegated = Headings.IsNegated(heading);
    private CellValue _seen;
    private int _cells;
    private bool _hasRemark;

    public int Index => index;

    public string Heading => heading;

    public ColumnSense Sense { get; private set; } = sense;

    /// <summary>For the columns of addresses and names, which are only searched for remarks.</summary>
    public bool HoldsPeople { get; init; }

    /// <summary>Whether it is a second list, and says nothing about the rows that it stands beside.</summary>
    public bool HoldsAddresses =>
        _values.Keys.Any(EmailCell.LooksLikeAddress)
        && _values.Keys.All(cell => cell.Length == 0 || (cell.Contains('@') && !HasRemark(cell)));

    /// <summary>Whether it is there to say who is subscribed.</summary>
    public bool IsAboutConsent => Sense >= ColumnSense.Question;

    /// <summary>Whether any of its cells reads as anything but subscribed.</summary>
    public bool MayMarkRows => Sense != ColumnSense.Ignored
        && (_hasRemark || (IsAboutConsent && (IsFreeText || _values.Keys.Any(cell => Read(cell) != ConsentReading.Subscribed))));

    /// <summary>Whether what it marks is who has left, as against who never agreed.</summary>
    public bool MarksLeavers => Sense is not (ColumnSense.Question or ColumnSense.DateAgreed or ColumnSense.OptIn);

    private bool IsFreeText => _values.Count > MostAnswers;

    public void Observe(string cell)
    {
        _hasRemark = _hasRemark || HasRemark(cell);
        if (HoldsPeople || Sense <= ColumnSense.OtherSubject || (IsFreeText && !IsAboutConsent))
            return;
        _cells++;
        if (_values.ContainsKey(cell))
            return;
        var value = CellValues.Of(cell);
        _seen |= value;
        if (!IsFreeText)
            _values[cell] = value;
    }

    public void Settle(Language language)
    {
        if (HoldsPeople || known is not null)
            return;
        var holdsAnswers = !IsFreeText && _seen.HasAny(CellValue.Yes | CellValue.No) && !_seen.HasAny(CellValue.Number);
        var holdsStandings = !IsFreeText && _seen.HasAny(CellValue.Subscribed | CellValue.NeverAgreed | CellValue.Inactive);
        var isStatus = holdsStandings && _seen.HasAny(CellValue.Positive | CellValue.NeverAgreed)
            && !_seen.HasAny(CellValue.No | CellValue.Business);
        var isTicked = !IsFreeText && _seen.HasAny(CellValue.Ticked);
        var isForeign = language != Language.English || heading.Length == 0
            || _values.Any(each => each.Value is CellValue.Yes or CellValue.No && CellValues.IsForeignAnswer(each.Key));
        var isForeignQuestion = (holdsAnswers && isForeign && (_seen.HasOnly(Answers) || _seen.HasFlag(CellValue.Yes | CellValue.No)))
            || (language == Language.LesserKnown && ((holdsAnswers && _values.Count <= 3) || HoldsTwoWords()));
        Sense = Sense switch
        {
            ColumnSense.Unknown when isForeignQuestion => ColumnSense.Question,
            ColumnSense.Unknown or ColumnSense.MaybeQuestion when isTicked => SenseAsQuestion(),
            ColumnSense.Unknown when isStatus => ColumnSense.Status,
            ColumnSense.MaybeQuestion when holdsAnswers || holdsStandings || isForeignQuestion => SenseAsQuestion(),
            ColumnSense.MaybeStatus when HoldsMoreThanProvinces() => SenseAsStatus(),
            ColumnSense.MaybeQuestion or ColumnSense.MaybeStatus => ColumnSense.Unknown,
            ColumnSense.Question when IsFreeText && !_isNegated && _seen.HasOnly(CellValue.Other | CellValue.Number) => ColumnSense.Unknown,
            ColumnSense.Question => SenseAsQuestion(),
            ColumnSense.Status => SenseAsStatus(),
            ColumnSense.DateAgreed when _seen.HasOnly(CellValue.Blank) => ColumnSense.Unknown,
            var certain => certain,
        };
    }

    public CellValue ValueOf(string cell) => _values.TryGetValue(cell, out var value) ? value : CellValues.Of(cell);

    public ConsentReading Read(string cell)
    {
        if (!IsAboutConsent)
            return !HasRemark(cell) ? ConsentReading.Subscribed : ReadRemark(cell);
        if (known?.Values.TryGetValue(cell.Length == 0 ? KnownServices.Blank : Words.Fold(cell), out var own) == true)
            return own;

        var value = ValueOf(cell);
        return Sense switch
        {
            ColumnSense.OptOut or ColumnSense.OptOutReason => ReadOptOut(cell, value),
            ColumnSense.LeaverFlag => SubscribedIf(value is CellValue.Blank or CellValue.No or CellValue.Subscribed),
            ColumnSense.Question when CellValues.IsPlainOptOut(cell) => value.AsOptOut()!.Value,
            ColumnSense.Question => SubscribedIf(value is CellValue.Subscribed or CellValue.Date && !_isNegated),
            ColumnSense.DateAgreed => SubscribedIf(value is CellValue.Date or CellValue.Number or CellValue.Yes || IsTimeInWords(cell)),
            _ => ReadStanding(value),
        };
    }

    private static ConsentReading SubscribedIf(bool isCertain) => isCertain ? ConsentReading.Subscribed : ConsentReading.Unclear;

    private static bool IsTimeInWords(string cell) => cell.Any(char.IsAsciiDigit) && !Remarks.MayAffectConsent(cell);

    private bool HasRemark(string cell) =>
        HoldsPeople ? cell.Length >= ShortestRemark && Remarks.HasPhrase(cell) : Remarks.MayAffectConsent(cell);

    // A cell that says only "bounced" is normally an opt-out. Under a heading about something else, such as "Payment", it may be a cheque
    // that bounced, so the client is asked.
    private ConsentReading ReadRemark(string cell) => Sense == ColumnSense.Unknown && CellValues.IsPlainOptOut(cell)
        ? CellValues.Of(cell).AsOptOut()!.Value
        : ConsentReading.Unclear;

    private ConsentReading ReadOptOut(string cell, CellValue value) => (Words.Fold(cell), value) switch
    {
        // Dynamics answers "Do not allow emails" in words, and a soft bounce is no reason to stop.
        ("donotallow", _) => _optOut,
        ("allow" or "soft" or "softbounce", _) or (_, CellValue.Blank or CellValue.No or CellValue.Subscribed) => ConsentReading.Subscribed,
        ("ok" or "okay" or "allowed" or "granted", _) => ConsentReading.Unclear,
        (_, CellValue.Yes or CellValue.Date) => _optOut,
        _ when value.AsOptOut() is { } stated => stated,
        _ when Sense == ColumnSense.OptOutReason => _optOut == ConsentReading.Unsubscribed ? Headings.OptOutUnder(cell) : _optOut,
        _ => ConsentReading.Unclear,
    };

    private ConsentReading ReadStanding(CellValue value) => value switch
    {
        _ when value.AsOptOut() is { } optOut => optOut,
        _ when value.HasAny(CellValue.Positive) => ConsentReading.Subscribed,
        CellValue.NeverAgreed => ConsentReading.NotSubscribed,
        CellValue.No or CellValue.Inactive when Sense != ColumnSense.Status => ConsentReading.NotSubscribed,
        CellValue.Date => SubscribedIf(Sense == ColumnSense.OptIn),

        // Some files fill in the status only for those who left, and a blank is then a subscriber. Where other rows say yes, a blank may
        // be a box that was not ticked, so the client is asked.
        CellValue.Blank => SubscribedIf(Sense != ColumnSense.OptIn && !_seen.HasAny(CellValue.Positive)),
        _ => ConsentReading.Unclear,
    };

    private ColumnSense SenseAsQuestion() =>
        !_isNegated && _seen.HasOnly(CellValue.Positive | CellValue.Date) ? ColumnSense.Unknown : ColumnSense.Question;

    private ColumnSense SenseAsStatus() => _seen.HasAny(CellValue.Business) ? ColumnSense.OtherSubject
        : _seen.HasAny(OfMail) ? ColumnSense.MailStatus
        : ColumnSense.Status;

    // A "State" column may hold NE and OK, which read as no and yes but are Nebraska and Oklahoma. So only longer values count.
    private bool HoldsMoreThanProvinces() =>
        _values.Any(each => each.Key.Length > 2 && each.Value.HasAny(OfMail | CellValue.Active | CellValue.Inactive));

    // Yes and no in a language that we do not know: two short words, which come again and again.
    private bool HoldsTwoWords() => _cells > _values.Count && _values.Keys.Where(cell => cell.Length > 0).ToList() is { Count: 2 } words
        && words.TrueForAll(word => word.Length <= LongestAnswer && !word.Any(char.IsDigit) && (word.Length > 1 || !char.IsAscii(word[0])));
}
