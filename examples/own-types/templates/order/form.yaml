origins: [https://www.example.com]

fields:
  customer: { label: Customer number, required: true, type: customer_number }
  item: { label: Product code, required: true, type: product }

mail:
  from: Example shop <forms@example.com>
  to: owner@example.com
  subject: "Order from {{ fields.customer }}"
  template: mail.txt
