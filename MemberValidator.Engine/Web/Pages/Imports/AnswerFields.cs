using MemberValidator.Imports;

namespace MemberValidator.Web;

/// <summary>Between an import's questions and their radio buttons, which <c>Shared/_Questions</c> shows.</summary>
internal static class AnswerFields
{
    // A form may have only so many fields. The rest are asked once these are answered.
    private const int MostShown = 36;

    public static List<ImportQuestion> Shown(IEnumerable<ImportQuestion> questions) => [.. questions.Take(MostShown)];

    public static Dictionary<int, bool> Read(FormState form, IEnumerable<ImportQuestion> questions) => questions
        .Where(question => form[NameOf(question.Id)] is "true" or "false")
        .ToDictionary(question => question.Id, question => form.IsChecked(NameOf(question.Id)));

    public static void Fill(FormState form, IReadOnlyDictionary<int, bool> answers)
    {
        foreach (var (question, subscribed) in answers)
            form[NameOf(question)] = subscribed ? "true" : "false";
    }

    // The view spells this out too, since a host's copy of it cannot call internal code.
    private static string NameOf(int question) => FormattableString.Invariant($"answer{question}");
}
