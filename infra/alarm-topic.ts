import { Annotations, ArnFormat, Aspects, Stack, Token } from 'aws-cdk-lib';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { CfnSubscription, Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { Construct } from 'constructs';
import { BARE_ADDRESS } from './mail.ts';

export function alarmTopic(scope: Construct, id: string, email: string | undefined): Topic {
  // Not encrypted, because CloudWatch may not use the AWS-managed key. An alarm holds no visitor's text.
  const topic = new Topic(scope, id, { displayName: 'Formdocket', enforceSSL: true });
  const alarms = Stack.of(scope).formatArn({
    service: 'cloudwatch',
    resource: 'alarm',
    resourceName: '*',
    arnFormat: ArnFormat.COLON_RESOURCE_NAME,
  });
  // The policy that enforces TLS replaces the default one, which let the account's alarms publish.
  topic.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
      actions: ['sns:Publish'],
      resources: [topic.topicArn],
      conditions: { ArnLike: { 'aws:SourceArn': alarms } },
    }),
  );

  if (email === undefined) warnIfUnheard(scope, topic);
  else if (Token.isUnresolved(email) || BARE_ADDRESS.test(email))
    topic.addSubscription(new EmailSubscription(email));
  else throw new Error(`\`alarmEmail\` is "${email}": give one address, such as you@example.com.`);
  return topic;
}

/** An aspect runs at synth, by when the app has made any subscription of its own. */
function warnIfUnheard(scope: Construct, topic: Topic): void {
  const subscribes = (node: Construct): boolean =>
    node instanceof CfnSubscription && node.topicArn === topic.topicArn;
  Aspects.of(topic).add({
    visit(node: Construct): void {
      if (node !== topic || scope.node.root.node.findAll().some(subscribes)) return;
      Annotations.of(scope).addWarningV2(
        'formdocket:unheardAlarms',
        'Nobody is told when mail cannot be delivered. Set `alarmEmail`, or subscribe to `alarmTopic`.',
      );
    },
  });
}
