# The grammar of PCF source files. After a change, run `node scripts/build-grammar.js`.
#
# src/frontend/pcf/lexer.ts drops blanks and comments, and gives all spellings of a symbol one token type.
# src/frontend/pcf/actions.ts builds the tree. Lists recurse on the left, which an Earley parser reads in linear time.

File -> Unfinished %eof {% make.items %}
      | Finished %eof {% make.items %}

# After a `;`, or at the start, anything may come. Otherwise only what begins with `let` or `type` may.
Finished -> null {% make.none %}
          | Finished %semicolon {% make.first %}
          | Unfinished %semicolon {% make.first %}

Unfinished -> Finished Expression {% make.append %}
            | Finished Declaration {% make.append %}
            | Unfinished Declaration {% make.append %}
            | Unfinished Let {% make.append %}

Declaration -> Definitions {% make.first %}
             | %type Name %equals Type NoArrowFollows {% make.alias %}

Definitions -> %let Bindings NoAndFollows {% make.definitions %}
             | %let %rec Bindings NoAndFollows {% make.letRec %}
             | %letrec Bindings NoAndFollows {% make.definitions %}

Bindings -> Binding {% make.single %}
          | Bindings %and Binding {% make.appendAfterSeparator %}

Binding -> Name Parameters Annotation %equals Expression {% make.binding %}

# Expressions

Expression -> Comparison NothingContinues {% make.first %}

Comparison -> Sum {% make.first %}
            | Sum %comparison Sum {% make.binary %}
            | Sum %equals Sum {% make.binary %}

Sum -> Product {% make.first %}
     | Sum %additive Product {% make.binary %}

Product -> Application {% make.first %}
         | Product %multiplicative Application {% make.binary %}

# A `let` is no argument: after an expression it begins the next definition.
Application -> Argument {% make.first %}
             | Let {% make.first %}
             | Application Argument {% make.application %}

Let -> Definitions %in Expression NoEndFollows {% make.letIn %}
     | Definitions %in Expression %end {% make.letIn %}

Argument -> Name {% make.first %}
          | %numeral {% make.numeral %}
          | %open Expression %close {% make.parenthesised %}
          | %open Expression %colon Type %close {% make.annotated %}
          | Lambda {% make.first %}
          | %fun Name Parameters Annotation %is Expression {% make.recursiveFunction %}
          | %rec Binders Annotation Separator Expression {% make.fix %}
          | %rec Binders Annotation %is Expression {% make.fix %}
          | %rec Parameter Lambda {% make.fixBeforeLambda %}
          | %fix Argument {% make.fixpointOf %}
          | %if Expression %then Expression %else Expression {% make.conditional %}
          | %match Expression %with Arm %bar Arm {% make.match %}
          | %match Expression %with %bar Arm %bar Arm {% make.matchAfterBar %}

Lambda -> %fun Binders Annotation Separator Expression {% make.lambda %}

Separator -> %dot | %arrow | %doubleArrow

Arm -> Pattern %arrow Expression {% make.arm %}
     | Pattern %doubleArrow Expression {% make.arm %}

Pattern -> %numeral {% make.constantPattern %}
         | %name {% make.constantPattern %}
         | %name Name {% make.successorPattern %}
         | %name %open Name %close {% make.parenthesisedPattern %}

# Parameters and types

Parameters -> null {% make.none %}
            | Binders {% make.first %}

Binders -> Parameter {% make.single %}
         | Binders Parameter {% make.append %}

Parameter -> Name {% make.bareParameter %}
           | %open Name %close {% make.parenthesisedParameter %}
           | %open Names %colon Type %close {% make.typedParameters %}

Names -> Name {% make.single %}
       | Names Name {% make.append %}

Annotation -> null {% make.none %}
            | %colon Type {% make.second %}

Type -> TypeAtom {% make.single %}
      | Type %arrow TypeAtom {% make.appendAfterSeparator %}

TypeAtom -> Name {% make.first %}
          | %open Type %close {% make.parenthesisedType %}

Name -> %name {% make.name %}

# These guards look at the next token (see GUARDS in src/frontend/pcf/parse.ts). They make a phrase reach as far right
# as it can, and give an `end` to the innermost `let`. So there is one parse, and a chain of `let`, `fun` or `else` is
# closed once, not after each of its tokens.
NothingContinues -> null
NoEndFollows -> null
NoAndFollows -> null
NoArrowFollows -> null
