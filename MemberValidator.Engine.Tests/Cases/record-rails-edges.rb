# Records ActiveModel's answers to awkward values: ruby record-rails-edges.rb > rails-edges.json
require "active_model"
require "active_support/core_ext/big_decimal/conversions"
require "json"

NUMBERS = [".5", "5.", "-.5", "+.5e1", "1_000", "1__0", "_1", "1_", "1_0.0_1", "1e", "1.e3", "1e1_0", "1E3", "1e400", "1e-400", "1e-40",
           "-1e-40", "0b1", "-0x1", "\t1\n", "1\n", "1\u0000", "\u00A01", "Infinity", "NaN", "１２", "1 2", "- 1", "--1",
           "+", ".", "00012", "-0", "0.0", "20.0", "2.5", "20.0000000000000001", "9007199254740993", "1" * 40, "-#{"2" * 40}",
           0, 7, -4, 20, 1.5, true, false, []]
TEXTS = [nil, "", "\u3000", "\u200B", "\u0085", "\u001F", "e\u0301", "👩‍👩‍👧", "abc", 12345, true, false, [], %w[a b c]]
TABLE = {
  [:numericality, {}] => NUMBERS,
  [:numericality, { only_integer: true }] => NUMBERS,
  [:numericality, { greater_than: 0, less_than_or_equal_to: 20 }] => NUMBERS - ["1e-400"],
  [:numericality, { other_than: 20, odd: true, equal_to: 9007199254740992 }] => NUMBERS - ["1e400"],
  [:numericality, { allow_blank: true, greater_than: 1.5 }] => [nil, " ", false, "1.5", "1.51"],
  [:presence, {}] => TEXTS,
  [:absence, {}] => TEXTS,
  [:length, { minimum: 0 }] => TEXTS,
  [:length, { is: 0 }] => TEXTS,
  [:length, { is: 3, minimum: 4, maximum: 4 }] => TEXTS,
  [:length, { maximum: 2, message: "%{attribute} of %{model} is over %{count}" }] => TEXTS,
  [:acceptance, {}] => [1, "true", "", " 1"],
  [:inclusion, { in: [1, true, nil] }] => [1, "1", true, false, nil],
  [:format, { with: '\A\d+\z' }] => ["12", "١٢", "12\n", 12, nil],
  [:format, { with: '\A\w+\z' }] => ["a_1", "é", true],
  [:format, { without: '\s' }] => ["a b", "a\u00A0b", "ab"],
  [:confirmation, { case_sensitive: false }] => [%w[é É], %w[aé Aé], [nil, "a"], [nil, nil]]
}

cases = TABLE.flat_map do |(rule, options), values|
  model = Class.new do
    include ActiveModel::Validations
    attr_accessor :first_name, :first_name_confirmation
    def self.name = "Person"
  end
  model.validates :first_name, rule => options.to_h { |key, value| [key, %i[with without].include?(key) ? Regexp.new(value) : value] }
  values.map do |value|
    given = rule == :confirmation ? { value: value[0], confirmation: value[1] } : { value: value }
    person = model.new
    person.first_name, person.first_name_confirmation = given.values
    person.validate
    { rule: rule, options: options, **given, errors: person.errors.map { |error| { code: error.type, full_message: error.full_message } } }
  end
end
puts %({"source": "Output of ActiveModel #{ActiveModel.version} for attribute first_name of model Person", "cases": [)
puts cases.map { |one| JSON.generate(one) }.join(",\n"), "]}"
