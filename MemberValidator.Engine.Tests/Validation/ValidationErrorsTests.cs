using System.Text.Json;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace MemberValidator.Engine.Tests.Validation;

public class ValidationErrorsTests
{
    private readonly ValidationErrors _errors = Rules.Check(new Writer { Name = "" }, rules =>
    {
        rules.Validates(w => w.Name).Presence().Length(minimum: 2);
        rules.Validate("whole", (_, context) => context.Errors.AddToBase("banned", "This writer is banned"));
    });

    [Fact]
    public void Messages_byPropertyAndInFull_keepTheirOrder()
    {
        Assert.Equal(["can't be blank", "is too short (minimum is 2 characters)"], _errors["Name"]);
        Assert.Equal(["This writer is banned"], _errors.Messages["base"]);
        Assert.Equal(["Name can't be blank", "Name is too short (minimum is 2 characters)", "This writer is banned"], _errors.FullMessages);
        Assert.Equal(["This writer is banned"], _errors.FullMessagesFor(null));
        Assert.Empty(_errors["Age"]);
    }

    [Fact]
    public void WhereAddedAndOfKind_values_matchAsInRails()
    {
        Assert.Equal("Name:too_short", _errors.Where("Name", values: Count(2L)).Codes());
        Assert.Empty(_errors.Where("Name", "too_short", Count(3)));
        Assert.True(_errors.OfKind("Name", "too_short"));
        Assert.False(_errors.Added("Name", "too_short"));
        Assert.True(_errors.Added("Name", "too_short", Count(2)));
        Assert.True(_errors.Added("Name", "blank"));
        Assert.False(_errors.Includes("Age"));
    }

    [Fact]
    public void DeleteAndClear_errors_leaveTheRest()
    {
        Assert.Equal("Name:blank", _errors.Delete("Name", "blank").Codes());
        Assert.Equal(2, _errors.Count);
        _errors.Delete("Name");
        Assert.Equal(":banned", _errors.Codes());
        _errors.Clear();
        Assert.True(_errors.IsEmpty);
    }

    [Fact]
    public void MergeAndImport_anotherRecordsErrors_keepTheirMessages()
    {
        var other = new RuleTester().Validate(new Imprint());
        other.Merge(_errors);
        other.Merge(other);
        var imported = other.Import(_errors[1], "Owner", "unfit");

        Assert.Equal("Name:blank Name:too_short :banned Owner:unfit", other.Codes());
        Assert.Equal("Owner is too short (minimum is 2 characters)", imported.FullMessage);
        Assert.Same(other.Record, imported.Record);
        Assert.Equal("Name", _errors[1].Property);
    }

    [Fact]
    public void Details_errors_holdCodesAndValues() =>
        Assert.Equal("""{"error":"too_short","value":"","count":2}""", JsonSerializer.Serialize(_errors.Details["Name"][1]));

    [Fact]
    public void ToJson_andTheSerialiser_writeMessagesByFieldAndNeverTheRecord()
    {
        _errors.Delete("Name");
        _errors.Add("Pupils[0].RetiresAt", "odd");

        Assert.Equal("""{"base":["This writer is banned"],"pupils[0].retiresAt":["must be odd"]}""", _errors.ToJson());
        Assert.Equal(_errors.ToJson(), JsonSerializer.Serialize(_errors));
        Assert.Contains("Pupils retires at must be odd", _errors.ToJson(fullMessages: true));
        Assert.DoesNotContain("PublisherId", JsonSerializer.Serialize(_errors[0]));
    }

    [Fact]
    public void ToXml_markupAndControlCharacters_stayWellFormed()
    {
        _errors.Clear();
        _errors.Add("Name", "invalid", "is <b>\0😀");

        Assert.Equal(
            "<errors><error>Name is &lt;b&gt;😀</error></errors>",
            _errors.ToXml().ToString(System.Xml.Linq.SaveOptions.DisableFormatting));
    }

    [Theory]
    [InlineData(null, "Name")]
    [InlineData("Input", "Input.Name")]
    public void CopyTo_modelState_usesTheFormsKeys(string? prefix, string nameKey)
    {
        var state = new ModelStateDictionary();
        _errors.CopyTo(state, prefix);

        Assert.Equal("Name can't be blank", state[nameKey].Errors[0].ErrorMessage);
        Assert.Equal("This writer is banned", state[""].Errors[0].ErrorMessage);
    }

    [Fact]
    public void ToProblemDetails_errors_listMessagesAndCodesByField()
    {
        var problem = JsonSerializer.SerializeToNode(_errors.ToProblemDetails(), JsonSerializerOptions.Web);

        Assert.Equal(422, (int)problem["status"]);
        Assert.Equal("can't be blank", (string)problem["errors"]["name"][0]);
        Assert.Equal("""{"name":["blank","too_short"],"base":["banned"]}""", problem["codes"].ToJsonString());
    }

    [Fact]
    public void RecordInvalidException_message_listsTheFullMessages() =>
        Assert.StartsWith("Validation failed: Name can't be blank, Name is", new RecordInvalidException(_errors.Record, _errors).Message);

    private static Dictionary<string, object> Count(object count) => new() { ["count"] = count };
}
