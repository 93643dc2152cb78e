using System.Text.Json;
using System.Text.Json.Nodes;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

/// <summary>Answers recorded from ActiveModel, each replayed through the public rules.</summary>
internal sealed class RailsCases(string file)
{
    private readonly JsonArray _cases =
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Cases", file)))["cases"].AsArray();

    public TheoryData<int, string> Rows => new(_cases.Select((one, index) => (index, (string)one["rule"])));

    public void Replay(int index, string rule)
    {
        var recorded = _cases[index];
        var options = recorded["options"].DeepClone().AsObject();
        var person = new Person { FirstName = ValueOf(recorded["value"]), FirstNameConfirmation = ValueOf(recorded["confirmation"]) };
        using var culture = new CultureScope("en-US");

        var errors = Rules.Check(person, rules => Define(rules.Validates(p => p.FirstName), rule, options));

        Assert.Empty(options);
        Assert.Equal(
            recorded["errors"].AsArray().Select(error => ((string)error["code"], (string)error["full_message"])),
            errors.Select(error => (error.Code, error.FullMessage)));
    }

    private static void Define(PropertyRules<Person, object> name, string rule, JsonObject options)
    {
        _ = rule switch
        {
            "presence" => name.Presence(),
            "absence" => name.Absence(),
            "acceptance" => name.Acceptance((object[])ValueOf(Take("accept")) ?? []),
            "confirmation" => name.Confirmation(p => p.FirstNameConfirmation, (bool?)Take("case_sensitive") ?? true),
            "format" => name.Format((string)Take("with"), (string)Take("without")),
            "inclusion" => name.Inclusion((object[])ValueOf(Take("in"))),
            "exclusion" => name.Exclusion((object[])ValueOf(Take("in"))),
            "length" => name.Length((int?)Take("minimum"), (int?)Take("maximum"), (int?)Take("is")),
            "numericality" => name.Numericality(
                Flag("only_integer"), Limit("greater_than"), Limit("greater_than_or_equal_to"), Limit("equal_to"), Limit("less_than"),
                Limit("less_than_or_equal_to"), Limit("other_than"), Flag("odd"), Flag("even")),
            _ => throw new NotSupportedException(rule),
        };
        if (Flag("allow_nil")) name.AllowNull();
        if (Flag("allow_blank")) name.AllowBlank();
        if (Take("message") is { } message) name.WithMessage((string)message);

        // Each option is taken out as it is used, so that the test can tell that none was ignored.
        JsonNode Take(string option) => options[option] is { } value && options.Remove(option) ? value : null;
        bool Flag(string option) => (bool?)Take(option) ?? false;
        decimal? Limit(string option) => (decimal?)Take(option);
    }

    private static object ValueOf(JsonNode node) => node?.GetValueKind() switch
    {
        null => null,
        JsonValueKind.String => (string)node,
        JsonValueKind.Array => node.AsArray().Select(ValueOf).ToArray(),
        JsonValueKind.Number => node.AsValue().TryGetValue(out long whole) ? whole : (object)(double)node,
        _ => (bool)node,
    };

    private sealed class Person
    {
        public object FirstName { get; init; }

        public object FirstNameConfirmation { get; init; }
    }
}
